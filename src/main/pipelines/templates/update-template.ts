import { createTwoFilesPatch } from 'diff'
import { diff3Merge } from 'node-diff3'
import type { TemplateUpdate } from '@shared/contract/templates'
import { TarnError } from '@shared/errors'
import type { Database } from '../../duckdb/database'
import { replaceFile } from '../../system/files'
import { digestOf } from '../../system/hash'
import { resolveInside } from '../../system/paths'
import { YamlFile } from '../../system/yaml-file'
import { oneAtATime } from '../definition/add-definition'
import { loadPipelines } from '../definition/load-pipelines'
import { pipelineFile } from '../definition/pipeline'
import { readDefinitionFile } from '../definition/pipeline-files'
import { mergeYaml } from './merge-yaml'
import { DEFINITION, placeOf, readEarlierVersion, readTemplate } from './template-files'
import { templateCopies } from './template-origin'

// A three-way merge of the version that was copied, the user's copy as it is now, and today's template.
// Where the user and the template changed the same thing, the user's stays, and they are told.

interface Versions {
  base: string | undefined
  mine: string | null
  theirs: string
}

interface PlannedUpdate extends TemplateUpdate {
  /** By path in the lakehouse, with pipeline.yaml last. */
  texts: Map<string, string>
}

/** What updating a pipeline would change. Writes nothing. */
export async function previewUpdate(
  resources: string,
  database: Database,
  pipeline: string,
): Promise<TemplateUpdate> {
  const { files, conflicts, revision } = await planUpdate(resources, database, pipeline)
  return { files, conflicts, revision }
}

/** pipeline.yaml is written last, so that after a crash the update is offered again, and finishes. */
export function applyUpdate(
  resources: string,
  database: Database,
  pipeline: string,
  revision: string,
): Promise<void> {
  return oneAtATime(async () => {
    const plan = await planUpdate(resources, database, pipeline)
    if (plan.revision !== revision) {
      throw new TarnError(`${pipeline} was changed after the difference was shown.`, {
        code: 'conflict',
        hint: 'Look at the update again.',
      })
    }
    for (const [file, text] of plan.texts) await replaceFile(await resolveInside(database.root, file), text)
  })
}

async function planUpdate(resources: string, database: Database, pipeline: string): Promise<PlannedUpdate> {
  const { root } = database
  const copy = (await templateCopies(resources, root)).find((each) => each.pipeline === pipeline)
  if (!copy)
    throw new TarnError(`${pipeline} is not a valid copy of a template.`, { file: pipelineFile(pipeline) })
  const earlier = await readEarlierVersion(resources, copy.template, copy.version)
  const current = earlier ? [...(await readTemplate(resources, copy.template))] : []

  const plan: PlannedUpdate = { files: [], conflicts: [], revision: '', texts: new Map() }
  const change = (file: string, before: string | null, after: string): void => {
    if (after === before) return
    plan.texts.set(file, after)
    plan.files.push({ file, isNew: before === null, diff: unifiedDiff(before ?? '', after) })
  }
  const heldTables = new Set<string>()
  for (const [name, theirs] of current.sort(
    ([a], [b]) => Number(a === DEFINITION) - Number(b === DEFINITION),
  )) {
    const file = placeOf(name, copy.template, pipeline)
    const versions = { base: earlier?.files.get(name), mine: await readDefinitionFile(root, file), theirs }
    const { base, mine } = versions
    if (theirs === base) continue
    if (mine === null) {
      // One that the user has deleted stays deleted.
      if (base === undefined) change(file, null, theirs)
    } else if (name.endsWith('.yaml') && base !== undefined) {
      const { text, conflicts } = mergeSettings(file, { base, mine, theirs }, heldTables)
      plan.conflicts.push(
        ...conflicts.map(
          (setting) => `Your ${setting} in ${file} stays, though the template changed it too.`,
        ),
      )
      change(file, mine, text)
    } else {
      const merged = mergeLines(versions)
      if (merged !== null) change(file, mine, merged)
      else {
        heldTables.add(name.replace(/\.sql$/, ''))
        plan.conflicts.push(
          `Your ${file} stays, with its settings and charts, because the template changed the same lines. Its new version is ${name}.new, beside yours.`,
        )
        change(`${file}.new`, await readDefinitionFile(root, `${file}.new`), theirs)
      }
    }
  }

  const updated = (await loadPipelines(database, { pipeline, files: plan.texts })).find(
    ({ name }) => name === pipeline,
  )
  if (plan.texts.size > 0 && updated?.problem) {
    throw new TarnError(`${pipeline} would be invalid after the update: ${updated.problem.message}`, {
      file: updated.problem.file,
      hint: 'Nothing was changed. Mend that first, or add the template to an empty folder and compare the two.',
    })
  }
  return { ...plan, revision: digestOf(plan.files) }
}

/** Null where both changed the same lines. */
function mergeLines({ base = '', mine, theirs }: Versions): string | null {
  const lines = (text: string | null): string[] => (text ?? '').split('\n')
  const regions = diff3Merge(lines(mine), lines(base), lines(theirs))
  return regions.some(({ conflict }) => conflict) ? null : regions.flatMap(({ ok = [] }) => ok).join('\n')
}

/** A table whose SQL stays as the user has it also keeps its settings and charts, which may name new columns. */
function mergeSettings(
  file: string,
  { base, mine, theirs }: Record<keyof Versions, string>,
  heldTables: ReadonlySet<string>,
): { text: string; conflicts: string[] } {
  const yaml = new YamlFile(file, mine)
  const before = new YamlFile(file, base).document
  const isMapped = (column: readonly string[]): boolean =>
    new Set([before, yaml.document].map((document) => JSON.stringify(document.getIn([...column, 'aliases']))))
      .size > 1
  const isOfHeldTable = ([section, name, ...rest]: readonly string[], value: unknown): boolean =>
    name !== undefined &&
    rest.length === 0 &&
    heldTables.has(section === 'tables' ? name : ((value as { table?: string } | undefined)?.table ?? ''))
  const conflicts = mergeYaml({
    base: before.toJS(),
    mine: yaml.document,
    theirs: new YamlFile(file, theirs).document,
    // The template's choice of header would silence the warning that a mapped one went unused.
    isHeld: (path, value) =>
      isOfHeldTable(path, value) || (path.at(-1) === 'header' && isMapped(path.slice(0, -1))),
  })
  return { text: yaml.toString(), conflicts }
}

/** The hunks alone, without the lines that name the files. */
function unifiedDiff(before: string, after: string): string {
  const patch = createTwoFilesPatch('', '', before, after, undefined, undefined, { context: 2 })
  return patch.slice(patch.indexOf('\n@@') + 1).trimEnd()
}
