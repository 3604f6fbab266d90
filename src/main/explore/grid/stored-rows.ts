import type { PageQuery } from '@shared/contract/grid'
import { scanSql } from '../../delta/read/scan'
import { liveRows } from '../../delta/stats'
import type { DataFile } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import type { Relation } from '../relation'

export interface StoredRows {
  /** A SELECT that includes the page. */
  sql: string
  /** How many rows of the relation come before that SELECT's first. */
  skipped: number
}

/** Reads only the files that hold a page of the table in its own order, where the log counts their rows. */
export async function storedRows(
  connection: Connection,
  { sql, snapshot }: Relation,
  { offset, limit }: PageQuery,
): Promise<StoredRows> {
  if (!snapshot) return { sql, skipped: 0 }
  const files: DataFile[] = []
  let skipped = 0
  let end = 0
  for (const file of snapshot.files) {
    if (end >= offset + limit) break
    const rows = liveRows(file)
    if (rows === undefined) return { sql, skipped: 0 }
    end += rows
    if (end <= offset) skipped = end
    else files.push(file)
  }
  return { sql: await scanSql(connection, snapshot, { files }), skipped }
}
