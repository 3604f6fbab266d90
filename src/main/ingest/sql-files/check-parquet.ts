import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import {
  inexactColumns,
  nanosecondsMessage,
  WIDE_DECIMAL_HINT,
  wideDecimalMessage,
} from '../formats/parquet/parquet-schema'
import type { RawFile } from '../model'
import { callSql, type CheckedCall, type FileCall } from './file-calls'

/** A column that cannot be read fails only the queries that use it. */
export async function checkParquet(
  connection: Connection,
  call: FileCall,
  files: readonly RawFile[],
): Promise<CheckedCall> {
  const inexact = await inexactColumns(
    connection,
    files.map(({ absolute }) => absolute),
  )
  const names = (kind: string): string[] => [
    ...new Set(inexact.filter(({ fault }) => fault === kind).map(({ name }) => name)),
  ]
  const columns = inexact.length > 0 ? await connection.columns(`FROM ${callSql(call)}`) : []
  const refusals = columns
    .filter(({ name }) => names('wide-decimal').some((wide) => wide.toLowerCase() === name.toLowerCase()))
    .map(
      ({ name, type }) =>
        `error(${literal(`${wideDecimalMessage(name)} ${WIDE_DECIMAL_HINT}`)})::${type} AS ${identifier(name)}`,
    )
  const sql =
    refusals.length > 0 ? `(SELECT * REPLACE (${refusals.join(', ')}) FROM ${callSql(call)})` : callSql(call)
  const reading = { sql, warnings: names('nanoseconds').map(nanosecondsMessage) }
  return { exact: reading, asDetected: reading }
}
