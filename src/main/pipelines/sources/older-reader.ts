import { METADATA_COLUMNS } from '@shared/columns'
import { plural } from '@shared/plural'
import { scanSql } from '../../delta/read/scan'
import type { DataFile, Snapshot } from '../../delta/types'
import { identifiers } from '../../duckdb/quote'
import { duckdbType, type Part, READER_VERSION } from '../../ingest'
import type { OwnedTable } from '../owned-table'
import { BronzeWriter } from './bronze-writer'
import { CheckedFiles } from './checked-files'
import { inParallel } from './in-parallel'
import { allSegments, joinedSegment, type LoadedFile, loadedFiles } from './ledger'
import { planParts, type ReadOptions } from './plan-parts'
import type { StoredFiles } from './stored-files'
import { FILE_INDEX, rowsOfFilesSql } from './stored-rows'
import type { ReadyFiles } from './waiting-files'

// A fix to the reader can change what a loaded file gives. No list of fixes decides which: the bytes that an older
// reader loaded are read again, once, and the rows are compared with the stored ones.

/** The files still there that an older reader loaded. */
export function loadedByOlderReader({ ledger }: StoredFiles): LoadedFile[] {
  const older = [...ledger.values()].filter((own) => own.some(({ reader = 1 }) => reader < READER_VERSION))
  return loadedFiles(older.flat())
}

/** Why the table must be loaded again, or null where its files still give the rows that it holds. */
export async function olderReaderReason(
  options: ReadOptions,
  { snapshot }: OwnedTable,
  stored: StoredFiles,
  ready: ReadyFiles,
  corrected: readonly string[],
): Promise<string | null> {
  const replaced = new Set(corrected)
  const older = loadedByOlderReader(stored).filter(({ path }) => !replaced.has(path))
  if (!snapshot || older.length === 0 || (await options.checked.readsAlike(snapshot.tableId))) return null

  const listed = new Map(ready.files.map((file) => [file.path, file]))
  const pairs = older.flatMap((loaded) => {
    const [file, { end }] = [listed.get(loaded.path), joinedSegment(loaded)]
    if (!file || file.size < end) return []
    const asLoaded = file.size === end ? file : { ...file, size: end, fullSize: file.fullSize ?? file.size }
    return [{ loaded, part: { file: asLoaded, start: 0, rowsBefore: loaded.rowOffset } }]
  })
  const [first, ...more] = await differingFiles(
    options,
    snapshot,
    pairs.map(({ loaded }) => loaded),
    pairs.map(({ part }) => part),
  )
  if (first !== undefined) {
    return `this version of Tarn reads ${first}${more.length > 0 ? ` and ${plural(more.length, 'more file')}` : ''} differently`
  }
  // A stream may be holding some files back.
  if (pairs.length === older.length) await options.checked.noteReadsAlike(snapshot.tableId, stored.ledger)
  return null
}

async function differingFiles(
  general: ReadOptions,
  snapshot: Snapshot,
  files: readonly LoadedFile[],
  parts: readonly Part[],
): Promise<string[]> {
  if (files.length === 0) return []
  const { database, source, signal } = general
  // What this reading learns of the files' bytes must not pass for what the run has compared.
  const options = { ...general, checked: new CheckedFiles(database.root, source.name) }
  const compared = new Set(files.flatMap(({ segments }) => segments))
  const others = allSegments(snapshot).filter((segment) => !compared.has(segment))
  const plan = await planParts(options, parts, new Map(), others)

  const columns = snapshot.columns.filter(({ name }) => !METADATA_COLUMNS.includes(name))
  const storedExtras = columns.filter(({ name }) => !Object.hasOwn(source.spec.columns, name))
  const signatures = (all: readonly { name: string; type: string }[]): string =>
    JSON.stringify(all.map(({ name, type }) => `${name} ${type}`).sort())
  const extras = plan.extras.map(({ name, type }) => ({ name, type: duckdbType(type) }))
  if (signatures(extras) !== signatures(storedExtras)) return files.map(({ path }) => path)

  const writer = new BronzeWriter(options, snapshot.directory, plan.extras)
  try {
    const loaded = await inParallel(plan.batches, async (batch) => (await writer.load(batch, plan)) ?? [])
    const fresh = new Map(loaded.flat().map(({ segment }) => [segment.path, segment]))
    const digests = (dataFiles: readonly DataFile[]): Promise<Map<number, string>> =>
      database.withConnection({ signal }, async (connection) => {
        const rows = rowsOfFilesSql(await scanSql(connection, snapshot, { files: dataFiles }), files)
        const values = identifiers(['_row_number', ...columns.map(({ name }) => name)])
        return new Map(
          await connection.tuples<[number, string]>(
            `SELECT ${FILE_INDEX}::INTEGER, sum(hash(${values}))::VARCHAR FROM (${rows}) GROUP BY 1`,
          ),
        )
      })
    const [before, now] = [await digests(snapshot.files), await digests(writer.files)]
    return files
      .filter(
        (file, index) => fresh.get(file.path)?.rows !== file.rows || before.get(index) !== now.get(index),
      )
      .map(({ path }) => path)
  } finally {
    await writer.discard()
  }
}
