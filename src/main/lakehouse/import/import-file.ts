import path from 'node:path'
import { mkdir, readdir, readFile, rmdir } from 'node:fs/promises'
import pLimit from 'p-limit'
import type { AddedFiles, ImportAllRequest, Imported, ImportRequest, NewTable } from '@shared/contract/import'
import type { Run } from '@shared/contract/runs'
import { isDataFile } from '@shared/data-names'
import { fromProblem, TarnError } from '@shared/errors'
import { pipelineNameSchema, tableNameSchema } from '@shared/pipeline/names'
import { declareColumns } from '../../ingest'
import { addDefinition, checkName, refuseTaken } from '../../pipelines/definition/add-definition'
import { loadPipelines } from '../../pipelines/definition/load-pipelines'
import { type Pipeline, pipelineFile, tableKey } from '../../pipelines/definition/pipeline'
import { exists, move, orIfMissing, remove, replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { Lakehouse } from '../lakehouse'
import { copyHidden, explainRefusal, type Placed, placeFiles } from './place-files'

/** An import makes a folder named after each table in these. */
const TABLE_PARENTS = ['Files', 'Tables']
const PARENTS = ['Files', 'pipelines', 'Tables']

const oneAtATime = pLimit(1)

interface PlannedSource {
  table: string
  /** Its entry in pipeline.yaml. */
  settings: object
  files: Placed[]
}

/** Makes a table of a staged file, in a new pipeline of the same name. */
export function importFile(
  lakehouse: Lakehouse,
  { id, trigger, ...choices }: ImportRequest,
  signal: AbortSignal,
): Promise<Imported> {
  return oneAtATime(async () => {
    const { table } = choices
    await refuseName(lakehouse, await loadPipelines(lakehouse.database), table, PARENTS)
    const tables = [{ ...choices, files: [{ id, folder: '' }] }]
    const { run } = await createTables(lakehouse, { pipeline: table, tables, trigger }, signal)
    return { table, folder: `Files/${table}`, run }
  })
}

/** Makes all of the tables or none. Nothing is written until the first file of each is known to load. */
export function importFiles(
  lakehouse: Lakehouse,
  request: ImportAllRequest,
  signal: AbortSignal,
): Promise<AddedFiles & { run: Run }> {
  return oneAtATime(() => createTables(lakehouse, request, signal))
}

async function createTables(
  lakehouse: Lakehouse,
  request: ImportAllRequest,
  signal: AbortSignal,
): Promise<AddedFiles & { run: Run }> {
  const { root, engine, staged } = lakehouse
  const pipelines = await loadPipelines(engine.database)
  const existing = pipelines.find(({ name }) => name.toLowerCase() === request.pipeline.toLowerCase())?.name
  const pipeline = existing ?? checkName(pipelineNameSchema, request.pipeline, 'pipeline')
  const stray = existing ? null : await takenFolder(root, pipeline, ['pipelines'])
  if (stray)
    throw new TarnError(`${stray} already exists.`, { hint: 'Choose another name for the pipeline.' })

  const sources: PlannedSource[] = []
  for (const choices of request.tables) {
    const { table } = choices
    if (sources.some((other) => tableKey(other.table) === tableKey(table)))
      throw new TarnError(`Two tables would be named ${table}.`, { hint: 'Rename one. Names ignore case.' })
    await refuseName(lakehouse, pipelines, table, TABLE_PARENTS)
    sources.push(await planSource(lakehouse, choices, signal))
  }

  const tables: string[] = []
  const undo = await prepareUndo(root, pipeline)
  try {
    for (const source of sources) {
      const folder = `Files/${source.table}`
      // Whoever creates the folder owns the name, so a second import cannot take back the first one's files.
      if (!(await mkdir(await resolveInside(root, folder), { recursive: true }))) throw alreadyThere(folder)
      tables.push(source.table)
      await writeSource(lakehouse, pipeline, source)
    }
    const run = await runToSuccess(lakehouse, { ...request, pipeline }, signal)
    const files = sources.flatMap((source) => source.files)
    for (const { id } of files) await staged.discard(id)
    return {
      run,
      added: files.flatMap(({ state, free }) => (state === 'new' && free) || []),
      skipped: files.flatMap(({ state, file }) => (state === 'new' ? [] : file.path)),
    }
  } catch (error) {
    if (tables.length > 0) await undo(tables)
    return explainRefusal(error)
  } finally {
    engine.emit({ type: 'pipelines-changed' })
  }
}

async function refuseName(
  { root, engine }: Lakehouse,
  pipelines: Pipeline[],
  table: string,
  parents: readonly string[],
): Promise<void> {
  await refuseTaken(engine, pipelines, checkName(tableNameSchema, table, 'table'))
  const taken = await takenFolder(root, table, parents)
  if (taken) throw alreadyThere(taken)
}

async function planSource(
  lakehouse: Lakehouse,
  choices: NewTable,
  signal: AbortSignal,
): Promise<PlannedSource> {
  const { table, files, leftOut } = choices
  const { preview, found, settings } = await lakehouse.staged.inspect(files[0]?.id ?? '', choices, signal)
  if (preview.problem) throw fromProblem(preview.problem)
  const kept = found.columns.filter(({ name }) => !leftOut.includes(name))
  if (kept.length === 0)
    throw new TarnError(`${table} would have no columns.`, { hint: 'Keep at least one.' })
  const declared = declareColumns({ ...found, columns: kept }, choices.names)
  // An object would put names such as 2024 first.
  const names = kept.map(
    ({ name }) => choices.names.find(({ column }) => column === name)?.name.trim() ?? name,
  )
  // `**` takes only the usual extensions.
  const glob = `Files/${table}/${files.every(({ id }) => isDataFile(lakehouse.staged.file(id).path)) ? '**' : '*'}`
  return {
    table,
    settings: { files: glob, ...settings, columns: new Map(names.map((name) => [name, declared[name]])) },
    files: await placeFiles(lakehouse, { files: [glob] }, files, signal),
  }
}

async function writeSource(
  { root, engine }: Lakehouse,
  pipeline: string,
  source: PlannedSource,
): Promise<void> {
  // In view, a copy would be a table itself, and could take the name that the source is about to get.
  const copies: [hidden: string, target: string][] = []
  for (const file of source.files)
    if (file.state === 'new' && file.free) copies.push(await copyHidden(root, file, file.free))
  await addDefinition(engine, {
    pipeline,
    section: 'sources',
    name: source.table,
    settings: source.settings,
    files: {},
  })
  for (const [hidden, target] of copies) await move(hidden, target)
}

function alreadyThere(folder: string): TarnError {
  return new TarnError(`${folder} already exists.`, { hint: 'Choose another name for the table.' })
}

/** The first of an import's folders that is there already. Case is ignored, as on most desktops. */
export async function takenFolder(
  root: string,
  table: string,
  parents: readonly string[] = PARENTS,
): Promise<string | null> {
  for (const parent of parents) {
    const names = await orIfMissing(readdir(await resolveInside(root, parent)), [])
    const name = names.find((other) => other.toLowerCase() === table.toLowerCase())
    if (name) return `${parent}/${name}`
  }
  return null
}

/** Gives a function that removes these tables with their files, and leaves the pipeline as it is now. */
async function prepareUndo(root: string, pipeline: string): Promise<(tables: string[]) => Promise<void>> {
  const parents = PARENTS.map((parent) => path.join(root, parent))
  const existed = await Promise.all(parents.map(exists))
  const yaml = await resolveInside(root, pipelineFile(pipeline))
  const before = await orIfMissing(readFile(yaml), null)
  return async (tables) => {
    await Promise.allSettled([
      before ? replaceFile(yaml, before) : remove(path.dirname(yaml)),
      ...TABLE_PARENTS.flatMap((parent) => tables.map((table) => remove(path.join(root, parent, table)))),
    ])
    await Promise.allSettled(parents.filter((_, index) => !existed[index]).map((parent) => rmdir(parent)))
  }
}

/** Runs only the new tables. The pipeline may have had others before, with SQL that the user has not asked to run. */
async function runToSuccess(
  { runner }: Lakehouse,
  { pipeline, tables, trigger }: ImportAllRequest,
  signal: AbortSignal,
): Promise<Run> {
  signal.throwIfAborted()
  const cancel = (): void => void runner.cancel()
  signal.addEventListener('abort', cancel)
  try {
    const runs = await runner.run({
      pipelines: [pipeline],
      tables: tables.map(({ table }) => table),
      full: false,
      trigger,
    })
    const run = runs.find((other) => other.pipeline === pipeline)
    const steps = tables.map(({ table }) => run?.steps.find((step) => step.table === table))
    if (run && run.status !== 'cancelled' && steps.every((step) => step?.status === 'succeeded')) return run
    const failed = [...steps, ...(run?.steps ?? [])].find((step) => step?.error)
    throw fromProblem(run?.error ?? failed?.error ?? { message: 'Cancelled.', code: 'cancelled' })
  } finally {
    signal.removeEventListener('abort', cancel)
  }
}
