import path from 'node:path'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { fileListLiteral, identifiers } from '../../duckdb/quote'
import { portablePath, resolveInside } from '../../system/paths'
import { locate, pathToUri, uriToPath } from '../file-paths'
import { scanSql } from '../read/scan'
import { liveRows } from '../stats'
import { PLACE_TAG } from '../log/table-state'
import type { DataFile, Snapshot } from '../types'
import { discardFiles, writeFiles } from '../write/write'

/** Copies the rows of some files of one partition, in order, into one file that can take their place. */
export async function mergeFiles(
  connection: Connection,
  snapshot: Snapshot,
  group: readonly DataFile[],
): Promise<DataFile> {
  const { root, directory, columns, partitionColumns } = snapshot
  const [first] = group
  if (!first) throw new Error('There are no files to merge.')
  const paths = await Promise.all(group.map((file) => locate(snapshot, file.path)))
  // A column that none of the files has stays out, as it may leave the table and return under another type.
  const stored = await connection.tuples<[string]>(
    `SELECT DISTINCT name FROM parquet_schema(${fileListLiteral(paths)})`,
  )
  const present = new Set(stored.map(([name]) => name.toLowerCase()))
  const names = columns
    .map(({ name }) => name)
    .filter((name) => present.has(name.toLowerCase()) && !partitionColumns.includes(name))

  // Straight into the partition's folder, because a partitioned COPY does not keep the order of rows.
  const folder = await resolveInside(directory, path.dirname(uriToPath(directory, first.path)))
  const select = `SELECT ${identifiers(names)} FROM (${await scanSql(connection, snapshot, { files: group })})`
  const { files, rows } = await writeFiles(connection, folder, select)
  const [merged] = files
  if (!merged || rows !== group.reduce((sum, file) => sum + (liveRows(file) ?? NaN), 0)) {
    await discardFiles(folder, files)
    throw new TarnError('The data files do not hold as many rows as the Delta log says.', {
      file: portablePath(root, folder),
      hint: 'Run a full reload.',
    })
  }
  return {
    ...merged,
    path: pathToUri(directory, uriToPath(folder, merged.path)),
    partitionValues: first.partitionValues,
    tags: { [PLACE_TAG]: first.path },
  }
}
