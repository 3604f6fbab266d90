import type { Column } from '@shared/columns'
import { internalName } from '@shared/internal-names'
import type { DeltaStore } from '../../delta/delta-store'
import { totalLiveRows } from '../../delta/stats'
import type { DataFile, FileChanges } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import { tableKey } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import type { InputProgress } from './input-progress'

export interface ChangedFiles extends FileChanges {
  input: InputTable
}

export interface ChangedRows {
  input: InputTable
  /** A SELECT that has each row that came or went. */
  sql: string
  /** A SELECT of the new rows. Null where rows went too. */
  appended: string | null
}

/** Below this, comparing the old files with the new costs too little to matter. */
const CHEAP_ROWS = 1_000_000
const COPIES = internalName('copies')

/** The files that came and went, from the log alone. Or else why a table cannot go by them. */
export async function changedFiles(
  delta: DeltaStore,
  { input, lastRead }: InputProgress,
): Promise<ChangedFiles | string> {
  const { name, snapshot } = input
  if (!snapshot || lastRead === null)
    return `${name} is not a Delta table, so it cannot say which rows changed`
  const files = await delta.changes(snapshot, lastRead)
  if (!files) return `the earlier versions of ${name} are gone`
  const isMostlyRewritten =
    totalLiveRows(files.removed) > Math.max(CHEAP_ROWS, totalLiveRows(snapshot.files) / 2)
  return isMostlyRewritten ? `most of ${name} was written anew` : { input, ...files }
}

/** Rows that were only copied to a new file cancel out. They are compared in `relevant`; the rest are then null. */
export async function changedRows(
  connection: Connection,
  { input, added, removed }: ChangedFiles,
  relevant: () => readonly Column[],
): Promise<ChangedRows> {
  const scan = (files: DataFile[]): Promise<string> => input.scan(connection, { files })
  if (added.length === 0 || removed.length === 0) {
    const sql = await scan([...added, ...removed])
    return { input, sql, appended: removed.length === 0 ? sql : null }
  }
  const table = identifier(internalName(`changed_${tableKey(input.name)}`))
  const columns = identifiers(input.columns.map(({ name }) => name))
  const compared = relevant()
  const values = input.columns.map(({ name, type }) =>
    compared.some((column) => column.name === name)
      ? identifier(name)
      : `CAST(NULL AS ${type}) AS ${identifier(name)}`,
  )
  // GROUP BY takes -0.0 for 0.0.
  const keys = compared.flatMap(({ name, kind }) => [
    identifier(name),
    ...(kind === 'float' ? [`signbit(${identifier(name)})`] : []),
  ])
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${table} AS
    SELECT ${values.join(', ')}, CAST(sum(${COPIES}) AS BIGINT) AS ${COPIES} FROM (
      SELECT *, 1 AS ${COPIES} FROM (${await scan(added)}) UNION ALL SELECT *, -1 FROM (${await scan(removed)})
    )
    GROUP BY ${keys.join(', ') || '()'} HAVING sum(${COPIES}) <> 0`)
  const onlyGrew = (await connection.count(`FROM ${table} WHERE ${COPIES} < 0`)) === 0
  return {
    input,
    sql: `SELECT ${columns} FROM ${table}`,
    appended: onlyGrew
      ? `SELECT ${columns} FROM (SELECT *, unnest(range(${COPIES})) AS ${internalName('copy')} FROM ${table})`
      : null,
  }
}
