import { TarnError } from '@shared/errors'
import type { Parameter, ParameterValue, PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { readSettingsSchema, settingValue } from '@shared/pipeline/read-settings'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { YamlFile } from '../../system/yaml-file'
import { pipelineFile } from './pipeline'
import { readPipelineYaml, readSpec } from './pipeline-files'

export interface PipelineSettings {
  /** As typed. Each is converted to its parameter's type. */
  parameters: Record<string, string>
  mappings: { column: string; header: string }[]
  answers?: { source: string; setting: string; value: string }[]
}

/** Changes pipeline.yaml in place. Its comments and layout stay. */
export async function configurePipeline(
  root: string,
  pipeline: string,
  settings: PipelineSettings,
): Promise<void> {
  const { yaml, spec } = await readPipelineYaml(root, pipelineFile(pipeline))
  applySettings(yaml, spec, settings)
  await replaceFile(await resolveInside(root, yaml.file), yaml.toString())
}

export function applySettings(
  yaml: YamlFile,
  spec: PipelineSpec,
  { parameters, mappings, answers = [] }: PipelineSettings,
): void {
  for (const [name, text] of Object.entries(parameters)) {
    const parameter = new Map(Object.entries(spec.parameters)).get(name)
    if (!parameter) throw unknownName('parameter', name, Object.keys(spec.parameters))
    yaml.document.setIn(['parameters', name, 'value'], parameterValue(name, parameter, text))
  }
  for (const { column, header } of mappings) addAlias(yaml, column, header)
  for (const { source, setting, value: text } of answers) {
    const value = settingValue(setting, text)
    if (!Object.hasOwn(spec.sources, source)) throw unknownName('source', source, Object.keys(spec.sources))
    if (!readSettingsSchema.safeParse({ [setting]: value }).success)
      throw new TarnError(`"${value}" is not a value of ${setting}.`, { code: 'usage' })
    yaml.document.setIn(['sources', source, setting], value)
  }
}

export function unknownName(kind: string, name: string, known: readonly string[]): TarnError {
  const hint = known.length > 0 ? `Choose from: ${[...new Set(known)].join(', ')}.` : undefined
  return new TarnError(`There is no ${kind} named "${name}".`, { code: 'usage', hint })
}

export function parameterValue(name: string, { value, options }: Parameter, text: string): ParameterValue {
  const choices = options ?? (typeof value === 'boolean' ? [true, false] : null)
  const typed = typeof value === 'number' ? decimalNumber(text) : text
  const chosen = choices ? choices.find((choice) => String(choice) === text) : typed
  if (chosen !== undefined) return chosen
  const expected = choices ? `one of ${choices.join(', ')}` : 'a number'
  throw new TarnError(`The parameter ${name} must be ${expected}, not "${text}".`, {
    code: 'usage',
    parameter: name,
  })
}

function decimalNumber(text: string): number | undefined {
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?\s*$/i.test(text) ? Number(text) : undefined
}

/** Gives the header to every source that declares the column, ahead of the names that it had. */
function addAlias(yaml: YamlFile, column: string, header: string): void {
  const declared = Object.entries(readSpec(yaml).sources).flatMap(([source, { columns }]) =>
    Object.entries(columns).map(([name, { aliases }]) => ({ source, name, aliases })),
  )
  const matches = declared.filter(({ name, aliases }) =>
    [name, ...aliases].some((known) => known.toLowerCase() === column.toLowerCase()),
  )
  if (matches.length === 0)
    throw unknownName(
      'column',
      column,
      declared.map(({ name }) => name),
    )
  for (const { source, name, aliases } of matches) {
    const list = yaml.document.createNode([...new Set([header, ...aliases])], { flow: true })
    yaml.document.setIn(['sources', source, 'columns', name, 'aliases'], list)
  }
}
