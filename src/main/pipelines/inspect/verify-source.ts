import { type Column, METADATA_COLUMNS } from '@shared/columns'
import { plural } from '@shared/plural'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import { columnsOf, schemaOf } from '../../delta/write/write'
import type { Connection } from '../../duckdb/connection'
import { emptyRowsSql, listFiles } from '../../ingest'
import { remove } from '../../system/files'
import type { SourceNode } from '../definition/pipeline'
import type { Engine } from '../engine'
import type { OwnedTable } from '../owned-table'
import { BronzeWriter } from '../sources/bronze-writer'
import { CheckedFiles } from '../sources/checked-files'
import { planLoad } from '../sources/plan-load'
import { sourceStatus } from '../sources/source-status'
import { compareRows, type RowDifference } from '../tables/compare-rows'
import { signature } from '../tables/input-progress'

export interface Comparison {
  /** Null where the columns differ. */
  difference: RowDifference | null
  /** Those that were compared. */
  columns: Column[]
  /** What may explain a difference. */
  note: string | null
}

/** Loads a source's files into scratch space, as a full reload would, and compares the table with them. */
export async function compareSource(
  connection: Connection,
  engine: Engine,
  table: OwnedTable & { snapshot: Snapshot },
  source: SourceNode,
  signal: AbortSignal,
): Promise<Comparison> {
  const { database, delta } = engine
  const { snapshot } = table
  const { stale, source: { keptRows = 0 } = {} } = await sourceStatus(engine, table.pipeline, source)
  const notes = [
    stale && `It is out of date: ${stale}. Run the pipeline.`,
    keptRows > 0 && `It rightly holds ${plural(keptRows, 'row')} of files that are gone.`,
  ]
  const note = notes.filter(Boolean).join(' ') || null

  // What this load learns of the files' bytes must not pass for what a run has compared with the table.
  const checked = new CheckedFiles(database.root, source.name)
  const options = {
    database,
    delta,
    source,
    signal,
    checked,
    full: true,
    keepRows: false,
    streaming: false,
    expectPlain: false,
  }
  const directory = database.scratchFile('')
  const files = await listFiles(database.root, source.spec.files)
  const plan = await planLoad(options, { ...table, snapshot: null }, { files, held: [] })
  const extras = plan?.extras ?? []
  const schema = await schemaOf(connection, emptyRowsSql(source.spec, extras))
  // Kept rows can have columns that no file has now, and take row numbers from a later file of their name.
  const ignored = keptRows > 0 ? METADATA_COLUMNS : ['_load_date']
  const columns = columnsOf(schema).filter(({ name }) => !ignored.includes(name))
  const stored = new Set(snapshot.columns.map(signature))
  if (!columns.every((column) => stored.has(signature(column)))) return { difference: null, columns, note }

  const writer = new BronzeWriter(options, directory, extras)
  try {
    for (const batch of plan?.batches ?? []) if (plan) await writer.load(batch, plan)
    const loaded = { ...snapshot, root: database.scratch, directory, files: writer.files }
    const difference = await compareRows(
      connection,
      columns,
      await scanSql(connection, loaded),
      await scanSql(connection, snapshot),
    )
    const areOnlyKept = difference.missing === 0 && difference.extra === keptRows
    return { difference: areOnlyKept ? { ...difference, extra: 0 } : difference, columns, note }
  } finally {
    await remove(directory)
  }
}
