import { isMap, isSeq } from 'yaml'
import type { ColumnFixRequest } from '@shared/contract/pipelines'
import { TarnError } from '@shared/errors'
import type { Parameter, ParameterValue, PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { readSettingsSchema, settingValue } from '@shared/pipeline/read-settings'
import { columnFixSchema, type SourceColumn } from '@shared/pipeline/source-schema'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { YamlFile, YamlPath } from '../../system/yaml-file'
import { pipelineFile } from './pipeline'
import { readPipelineYaml, readSpec } from './pipeline-files'

export interface PipelineSettings {
  /** As typed. Each is converted to its parameter's type. */
  parameters: Record<string, string>
  mappings: { column: string; header: string }[]
  fixes?: ColumnFixRequest[]
  answers?: { source: string; files?: string; setting: string; value: string }[]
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
  { parameters, mappings, fixes = [], answers = [] }: PipelineSettings,
): void {
  for (const [name, text] of Object.entries(parameters)) {
    const parameter = new Map(Object.entries(spec.parameters)).get(name)
    if (!parameter) throw unknownName('parameter', name, Object.keys(spec.parameters))
    yaml.document.setIn(['parameters', name, 'value'], parameterValue(name, parameter, text))
  }
  for (const { column, header } of mappings) addAlias(yaml, column, header)
  for (const fix of fixes) applyFix(yaml, fix)
  for (const { source, files, setting, value: text } of answers) {
    const value = settingValue(setting, text)
    if (!Object.hasOwn(spec.sources, source)) throw unknownName('source', source, Object.keys(spec.sources))
    if (!readSettingsSchema.safeParse({ [setting]: value }).success)
      throw new TarnError(`"${text}" is not a value of ${setting}.`, { code: 'usage' })
    yaml.document.setIn([...settingsPath(yaml, source, files), setting], value)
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

/** Gives the header to every source that declares the column, ahead of the aliases that it had. */
function addAlias(yaml: YamlFile, column: string, alias: string): void {
  for (const { source, name, aliases, header } of declaredColumns(yaml, column)) {
    const path = ['sources', source, 'columns', name]
    yaml.document.setIn(
      [...path, 'aliases'],
      yaml.document.createNode([...new Set([alias, ...aliases])], { flow: true }),
    )
    // With this, a file that has both the name and the new alias would load without a warning.
    if (header === name) yaml.document.deleteIn([...path, 'header'])
  }
}

function applyFix(yaml: YamlFile, { source: wanted, files, column, setting, value }: ColumnFixRequest): void {
  const [issue] = columnFixSchema.safeParse({ [setting]: value }).error?.issues ?? []
  if (issue)
    throw new TarnError(`"${value}" is not a value of ${setting}.`, {
      code: 'usage',
      hint: `${issue.message}.`,
    })
  for (const { source, name } of declaredColumns(yaml, column, wanted)) {
    const path = [...settingsPath(yaml, source, files), 'columns', name]
    // A rule holds one answer for each column.
    if (files === undefined) yaml.document.setIn([...path, setting], value)
    else yaml.document.setIn(path, yaml.document.createNode({ [setting]: value }, { flow: true }))
  }
}

/** Where a source's settings go: with `files`, into its rule for that glob, which is added if there is none. */
function settingsPath(yaml: YamlFile, source: string, files: string | undefined): YamlPath {
  if (files === undefined) return ['sources', source]
  const { document } = yaml
  const path = ['sources', source, 'for_files']
  const rules = document.getIn(path)
  const items = isSeq(rules) ? rules.items : []
  const index = items.findLastIndex((rule) => isMap(rule) && rule.get('files') === files)
  if (index >= 0) return [...path, index]
  if (items.length === 0) document.setIn(path, document.createNode([{ files }]))
  else document.addIn(path, document.createNode({ files }))
  return [...path, Math.max(0, items.length - 1)]
}

/** The columns that have this name or alias, in one source or in all. */
function declaredColumns(
  yaml: YamlFile,
  column: string,
  only?: string,
): (SourceColumn & { source: string; name: string })[] {
  const declared = Object.entries(readSpec(yaml).sources)
    .filter(([source]) => only === undefined || source === only)
    .flatMap(([source, { columns }]) =>
      Object.entries(columns).map(([name, settings]) => ({ ...settings, source, name })),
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
  return matches
}
