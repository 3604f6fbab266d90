import { isMap, type YAMLMap } from 'yaml'
import type { SavedRecipe } from '@shared/contract/wrangler'
import { TarnError } from '@shared/errors'
import { pipelineNameSchema } from '@shared/pipeline/names'
import { replaceFile } from '../../system/files'
import { digestOf } from '../../system/hash'
import { resolveInside } from '../../system/paths'
import type { YamlFile } from '../../system/yaml-file'
import { type CarryOptions, type FileEdit, planCarry, writeCarried } from '../columns/carry-renames'
import type { Engine } from '../engine'
import { addDefinition, checkName, oneAtATime, refuseFaults, writeDefinition } from './add-definition'
import { tableSettings } from './add-table'
import { loadPipelines } from './load-pipelines'
import { pipelineFile, tableKey } from './pipeline'
import { readPipelineYaml } from './pipeline-files'
import { replaceSteps } from './step-nodes'
import { recipeSql } from './steps-query'

type TableName = Pick<SavedRecipe, 'pipeline' | 'name'>
type Opened = TableName & { revision: string }

export async function openRecipe(root: string, table: TableName): Promise<SavedRecipe> {
  const { saved } = await readRecipe(root, table)
  if (saved) return saved
  throw new TarnError(`The pipeline ${table.pipeline} has no table ${table.name} that is made of steps.`, {
    hint: 'It may have been renamed, or be written in SQL.',
  })
}

/** Adds a table of steps, or with `revision` writes an opened one again. `carry` also rewrites its columns' users. */
export async function saveRecipe(
  engine: Engine,
  table: Omit<SavedRecipe, 'revision'> & { revision?: string },
  carry?: CarryOptions,
): Promise<SavedRecipe> {
  const { name, from, steps, revision } = table
  let { pipeline } = table
  if (revision === undefined) {
    const definition = { pipeline, name, settings: { ...tableSettings(table), from, steps }, files: {} }
    pipeline = (await addDefinition(engine, { ...definition, section: 'tables' })).pipeline
  } else {
    await oneAtATime(async () => {
      const edit = await recipeEdit(engine, { ...table, revision })
      if (carry) return writeCarried(engine, { ...edit, files: (await planCarry(engine, edit, carry)).files })
      for (const [file, text] of edit.files)
        await replaceFile(await resolveInside(engine.database.root, file), text)
    })
  }
  return openRecipe(engine.database.root, { pipeline, name })
}

/** pipeline.yaml as it would be with an opened table's new steps and settings. */
export async function recipeEdit(engine: Engine, table: SavedRecipe): Promise<FileEdit> {
  const settings = { ...tableSettings(table), from: table.from }
  const { yaml } = await edited(engine, table, ({ document }, entry, saved) => {
    for (const key of ['layer', 'write', 'keys', 'from'] as const) {
      if (settings[key] === undefined) entry.delete(key)
      else if (digestOf(table[key]) !== digestOf(saved[key])) entry.set(key, settings[key])
    }
    replaceSteps(document, entry, table.steps)
    return new Map()
  })
  return { pipeline: table.pipeline, table: table.name, files: new Map([[yaml.file, yaml.toString()]]) }
}

/** Puts a .sql file in the place of a table's steps, and gives its path. */
export function convertToSql(engine: Engine, table: Opened): Promise<string> {
  return oneAtATime(async () => {
    const { yaml, files } = await edited(engine, table, (_, entry, saved) => {
      if (entry.has('changes')) {
        throw new TarnError(`${saved.name} follows a change feed, which needs its from.`, {
          hint: 'Save the steps as a table of their own, and take the events from that.',
        })
      }
      entry.delete('from')
      entry.delete('steps')
      return new Map([[pipelineFile(saved.pipeline, `${saved.name}.sql`), recipeSql(saved)]])
    })
    await writeDefinition(engine.database.root, table.pipeline, files, yaml)
    return [...files.keys()].join()
  })
}

async function readRecipe(
  root: string,
  { pipeline, name: wanted }: TableName,
): Promise<{ yaml: YamlFile; saved: SavedRecipe | null }> {
  const { yaml, spec } = await readPipelineYaml(
    root,
    pipelineFile(checkName(pipelineNameSchema, pipeline, 'pipeline')),
  )
  const [name = wanted, table] =
    Object.entries(spec.tables).find(([key]) => tableKey(key) === tableKey(wanted)) ?? []
  if (!table?.from) return { yaml, saved: null }
  const { layer, write, keys, from, steps = [] } = table
  const content = { layer, write, keys, from, steps }
  return { yaml, saved: { pipeline, name, ...content, revision: digestOf(content) } }
}

/** Edits a copy of the file as it is now, so that changes to its other parts stay. `change` gives the files to add. */
async function edited(
  { database }: Engine,
  table: Opened,
  change: (yaml: YamlFile, entry: YAMLMap, saved: SavedRecipe) => Map<string, string>,
): Promise<{ yaml: YamlFile; files: Map<string, string> }> {
  const { pipeline } = table
  const { yaml, saved } = await readRecipe(database.root, table)
  if (saved?.revision !== table.revision) {
    throw yaml.error(
      ['tables', table.name],
      `${table.name} was changed in pipeline.yaml after you opened it.`,
      {
        code: 'conflict',
        hint: 'Save your steps under another name, or open the table again.',
      },
    )
  }
  const path = ['tables', saved.name]
  const entry = yaml.document.getIn(path)
  if (!isMap(entry))
    throw yaml.error(path, `${saved.name} is a YAML alias, and can be edited only in the file.`)
  const files = change(yaml, entry, saved)
  const drafts = { pipeline, files: new Map([...files, [yaml.file, yaml.toString()]]) }
  refuseFaults(
    (await loadPipelines(database, drafts)).find(({ name }) => name === pipeline),
    saved.name,
  )
  return { yaml, files }
}
