import path from 'node:path'
import { constants } from 'node:fs'
import { copyFile, mkdir, readdir, rmdir } from 'node:fs/promises'
import pLimit from 'p-limit'
import type { Imported, ImportRequest } from '@shared/contract/import'
import type { Run } from '@shared/contract/runs'
import { fromProblem, TarnError } from '@shared/errors'
import { tableNameSchema } from '@shared/pipeline/names'
import { flushFile } from '../../delta/write/flush'
import { declareColumns, isDataFile } from '../../ingest'
import { addDefinition, checkName, refuseTaken } from '../../pipelines/definition/add-definition'
import { loadPipelines } from '../../pipelines/definition/load-pipelines'
import { exists, isRefusedWrite, move, orIfMissing, remove } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { Lakehouse } from '../lakehouse'

/** An import makes a folder named after its table in each of these. */
const PARENTS = ['Files', 'pipelines', 'Tables']

const oneAtATime = pLimit(1)

/** Makes a table of a staged file. Nothing is written until the whole file is known to load. */
export function importFile(
  lakehouse: Lakehouse,
  request: ImportRequest,
  signal: AbortSignal,
): Promise<Imported> {
  return oneAtATime(async () => {
    const { root, engine, staged } = lakehouse
    const table = checkName(tableNameSchema, request.table, 'table')
    await refuseTaken(engine, await loadPipelines(engine.database), table)
    const taken = await takenFolder(root, table)
    if (taken) throw alreadyThere(taken)

    const { file, preview, found, settings } = await staged.inspect(request.id, request, signal)
    if (preview.problem) throw fromProblem(preview.problem)
    const folder = `Files/${table}`
    const declared = declareColumns(found, request.names)
    // An object would put names such as 2024 first.
    const names = found.columns.map(
      ({ name }) => request.names.find(({ column }) => column === name)?.name.trim() ?? name,
    )
    const source = {
      // `**` takes only the usual extensions.
      files: `${folder}/${isDataFile(file.path) ? '**' : '*'}`,
      ...settings,
      columns: new Map(names.map((name) => [name, declared[name]])),
    }

    const undo = await prepareUndo(root, table)
    const target = await resolveInside(root, folder, file.path)
    // Whoever creates the folder owns the name, so a second import cannot take back the first one's files.
    if (!(await mkdir(path.dirname(target), { recursive: true }).catch(explainRefusal)))
      throw alreadyThere(folder)
    try {
      // In view, the copy would be a table itself, and could take the name that the source is about to get.
      const hidden = path.join(path.dirname(target), '.importing')
      await copyFile(file.absolute, hidden, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE)
      await flushFile(hidden)
      await addDefinition(engine, {
        pipeline: table,
        section: 'sources',
        name: table,
        settings: source,
        files: {},
      })
      await move(hidden, target)
      const run = await runToSuccess(lakehouse, request, signal)
      await staged.discard(request.id)
      return { table, folder, run }
    } catch (error) {
      await undo()
      return explainRefusal(error)
    } finally {
      engine.emit({ type: 'pipelines-changed' })
    }
  })
}

function alreadyThere(folder: string): TarnError {
  return new TarnError(`${folder} already exists.`, { hint: 'Choose another name for the table.' })
}

function explainRefusal(cause: unknown): never {
  if (!isRefusedWrite(cause)) throw cause
  throw new TarnError('This folder cannot be written to.', { hint: 'Import into another.' }, { cause })
}

/** The first of an import's folders that is there already. Case is ignored, as on most desktops. */
export async function takenFolder(root: string, table: string): Promise<string | null> {
  for (const parent of PARENTS) {
    const names = await orIfMissing(readdir(await resolveInside(root, parent)), [])
    const name = names.find((other) => other.toLowerCase() === table.toLowerCase())
    if (name) return `${parent}/${name}`
  }
  return null
}

async function prepareUndo(root: string, table: string): Promise<() => Promise<void>> {
  const parents = PARENTS.map((parent) => path.join(root, parent))
  const existed = await Promise.all(parents.map(exists))
  return async () => {
    await Promise.allSettled(
      parents.map(async (parent, index) => {
        await remove(path.join(parent, table))
        if (!existed[index]) await rmdir(parent)
      }),
    )
  }
}

async function runToSuccess(
  { runner }: Lakehouse,
  { table, trigger }: ImportRequest,
  signal: AbortSignal,
): Promise<Run> {
  signal.throwIfAborted()
  const cancel = (): void => void runner.cancel()
  signal.addEventListener('abort', cancel)
  try {
    const [run] = await runner.run({ pipelines: [table], full: false, trigger })
    if (run?.status === 'succeeded') return run
    throw fromProblem(run?.error ?? run?.steps[0]?.error ?? { message: 'Cancelled.', code: 'cancelled' })
  } finally {
    signal.removeEventListener('abort', cancel)
  }
}
