import { randomUUID } from 'node:crypto'
import { mkdir, readdir, rmdir, writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { ErasableTable } from '@shared/contract/pipelines'
import type { Snapshot } from '../delta/types'
import { exists, move, orIfMissing, remove } from '../system/files'
import { portablePath, resolveInside } from '../system/paths'
import { unknownName } from './definition/edit-pipeline'
import { loadPipelines } from './definition/load-pipelines'
import { tableKey } from './definition/pipeline'
import type { Engine } from './engine'
import { ERASED_MARK, nameWhenWritten, ownerOf, tablePath } from './owned-table'
import { readOwners } from './owners'
import { allSegments, loadedFiles } from './sources/ledger'
import { LOG_FOLDER, tableFolderFiles } from './table-files'

const ERASED_PREFIX = '.erased-'

/** The tables that a pipeline created, whether or not it still declares them, or even still exists. */
export async function erasableTables(
  { database, delta }: Engine,
  pipeline: string,
): Promise<ErasableTable[]> {
  const { root } = database
  const pipelines = await loadPipelines(database)
  const own = pipelines.find(({ name }) => name === pipeline)
  const declared = own?.nodes.map(({ name }) => tableKey(name)) ?? []
  const owners = await readOwners(root)
  const tables: ErasableTable[] = []
  for (const name of await entriesOfTables(root)) {
    // A table that cannot be read has no known owner, and so stays.
    const snapshot = await delta.latest(path.join(root, tablePath(name))).catch(() => null)
    if (!snapshot || owners.of(name, ownerOf(snapshot)) !== pipeline) continue
    const key = tableKey(name)
    if (!declared.includes(key) && nameWhenWritten(snapshot) !== name) continue
    tables.push({
      name,
      rows: await delta.rowCount(snapshot),
      bytes: snapshot.files.reduce((sum, file) => sum + file.size, 0),
      irreplaceableRows: await rowsOfMissingFiles(root, snapshot).catch(() => 0),
      otherFiles: (await tableFolderFiles(snapshot)).others.map((file) => portablePath(root, file)),
      readers: pipelines
        .filter(
          (other) => other !== own && other.nodes.some(({ inputs }) => inputs.some((input) => input === key)),
        )
        .map((other) => other.name),
    })
  }
  if (!own && tables.length === 0)
    throw unknownName(
      'pipeline',
      pipeline,
      pipelines.map(({ name }) => name),
    )
  return tables.sort((a, b) => declared.indexOf(tableKey(a.name)) - declared.indexOf(tableKey(b.name)))
}

/** The caller must hold the folder's lock. */
export async function eraseTables(
  engine: Engine,
  pipeline: string,
  confirmed: readonly string[],
): Promise<void> {
  const { root } = engine.database
  const tables = (await erasableTables(engine, pipeline))
    .map(({ name }) => name)
    .filter((name) => confirmed.includes(name))
  try {
    for (const name of tables.reverse()) {
      const snapshot = await engine.delta.latest(await resolveInside(root, tablePath(name)))
      if (snapshot) await eraseTable(snapshot)
    }
    for (const name of await entriesOfTables(root)) {
      if (name.startsWith(ERASED_PREFIX)) await remove(path.join(root, tablePath(name)))
    }
  } finally {
    engine.emit({ type: 'tables-changed', tables })
    engine.emit({ type: 'pipelines-changed' })
  }
}

/** A rename is one step, so a crash leaves a table whole or gone. The next erase clears what it renamed. */
async function eraseTable(snapshot: Snapshot): Promise<void> {
  const { root, directory } = snapshot
  const { own, others } = await tableFolderFiles(snapshot)
  const renamed = path.join(root, tablePath(ERASED_PREFIX + randomUUID()))
  if (others.length === 0) return move(directory, renamed)

  const log = path.join(directory, LOG_FOLDER)
  const mark = path.join(directory, ERASED_MARK)
  if (!own.includes(mark)) await writeFile(mark, '', { flag: 'wx' })
  // A user's file in the log's folder moves up beside it, to outlive the rename.
  for (const file of others.filter((other) => other.startsWith(log + path.sep))) {
    const target = path.join(
      directory,
      `from${LOG_FOLDER}-${path.basename(renamed).slice(-8)}`,
      path.relative(log, file),
    )
    await mkdir(path.dirname(target), { recursive: true })
    await move(file, target)
  }
  await move(log, renamed)
  for (const file of own.filter((each) => each !== mark)) await remove(file)
  for (const file of own) {
    // Only an empty folder can be removed this way.
    for (let folder = path.dirname(file); folder !== directory; folder = path.dirname(folder))
      if (
        !(await rmdir(folder).then(
          () => true,
          () => false,
        ))
      )
        break
  }
}

async function entriesOfTables(root: string): Promise<string[]> {
  return (await orIfMissing(readdir(await resolveInside(root, tablePath(''))), [])).sort()
}

async function rowsOfMissingFiles(root: string, snapshot: Snapshot): Promise<number> {
  let rows = 0
  for (const file of loadedFiles(allSegments(snapshot))) {
    if (file.gone || !(await exists(await resolveInside(root, file.path)))) rows += file.rows
  }
  return rows
}
