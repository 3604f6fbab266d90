import { scanSql } from '../../delta/scan'
import type { Snapshot } from '../../delta/types'
import type { BatchOptions } from '../../ingest/batches'
import { segmentsOf } from './ledger'

/** The raw files whose rows another program, such as an exported Spark job, wrote without a ledger. */
export async function unrecordedFiles(
  { database, signal }: BatchOptions,
  snapshot: Snapshot | null,
): Promise<string[]> {
  if (!snapshot?.columns.some(({ name }) => name === '_source_path')) return []
  const files = snapshot.files.filter((file) => segmentsOf(file).length === 0)
  if (files.length === 0) return []
  const paths = await database.withConnection({ signal }, async (connection) =>
    connection.tuples<[string]>(`
      SELECT DISTINCT _source_path::VARCHAR FROM (${await scanSql(connection, snapshot, { files })})
      WHERE _source_path IS NOT NULL ORDER BY ALL`),
  )
  return paths.flat()
}
