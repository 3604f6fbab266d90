import { TarnError } from '@shared/errors'
import { plural } from '@shared/plural'
import type { Connection } from '../../duckdb/connection'
import { parseSelect } from '../../duckdb/parse-select'
import { applyEdits, type SqlEdit } from '../../duckdb/sql-edits'
import { digestOf } from '../../system/hash'
import { compressionOf, contentBytes } from '../decoding/content-bytes'
import { withBytes } from '../files/raw-file'
import type { RawFile } from '../model'
import { checkCsv } from './check-csv'
import { checkJson } from './check-json'
import { checkParquet } from './check-parquet'
import { type CallReading, callSql, type CheckedCall, type FileCall, fileCalls } from './file-calls'
import { depthGuard, doubtFinder, type JsonDoubt } from './json-scan'
import { namedFiles } from './named-files'

// A file that SQL names is read by DuckDB's own functions, whose options, column names and types that SQL relies on.
// So each call is checked before DuckDB binds it: its files against the reader's limits, and its values against the
// types that DuckDB would give them. A type that changes a value is replaced by one that does not, or else reported.

/** A SELECT that is safe to bind. */
export interface CheckedSql {
  sql: string
  /** What made it from the SELECT that was checked. */
  edits: SqlEdit[]
  warnings: string[]
}

/** The best first. There is a second, with DuckDB's own types, where the first has others. */
export type SqlReadings = readonly [CheckedSql, CheckedSql?]

/** By a digest of the call and of its files' stamps, so an entry never goes stale. A chart makes one call many times. */
const checked = new Map<string, CheckedCall>()
const MOST_REMEMBERED = 100

/** `sql` must have its paths anchored to `root`. Throws where a file is past a limit. */
export async function checkFiles(root: string, connection: Connection, sql: string): Promise<SqlReadings> {
  const results: { call: FileCall; checks: CheckedCall }[] = []
  for (const call of fileCalls(sql, (await parseSelect(connection, sql)).tree)) {
    results.push({ call, checks: await checkCall(root, connection, call) })
  }
  const [exact, asDetected] = (['exact', 'asDetected'] as const).map((way): CheckedSql => {
    const edits = results
      .filter(({ call, checks }) => checks[way].sql !== callSql(call))
      .map(({ call: { start, end }, checks }) => ({ start, end, text: checks[way].sql }))
    return {
      sql: applyEdits(sql, edits),
      edits,
      warnings: [...new Set(results.flatMap(({ checks }) => checks[way].warnings))],
    }
  }) as [CheckedSql, CheckedSql]
  return exact.sql === asDetected.sql ? [exact] : [exact, asDetected]
}

/** Gives the first reading that `bind` takes. SQL that adds up a column of codes, say, binds only to DuckDB's types. */
export async function bindFirst(
  [best, other]: SqlReadings,
  bind: (reading: CheckedSql) => Promise<void>,
): Promise<CheckedSql> {
  try {
    await bind(best)
    return best
  } catch (error) {
    if (!other) throw error
    await bind(other)
    return other
  }
}

async function checkCall(root: string, connection: Connection, written: FileCall): Promise<CheckedCall> {
  const { files, paths, warnings } = await namedFiles(root, connection, written)
  const call = { ...written, paths }
  const key = digestOf([callSql(call), files.map(({ absolute, stamp }) => [absolute, stamp])])
  const checks = checked.get(key) ?? (await checkContent(connection, call, files, key))
  const [first] = files
  const place = files.length > 1 ? `${first?.path} and ${plural(files.length - 1, 'more file')}` : first?.path
  const placed = (reading: CallReading): CallReading => ({
    sql: reading.sql,
    warnings: [...warnings, ...reading.warnings.map((warning) => `${place}: ${warning}`)],
  })
  return { exact: placed(checks.exact), asDetected: placed(checks.asDetected) }
}

async function checkContent(
  connection: Connection,
  call: FileCall,
  files: readonly RawFile[],
  key: string,
): Promise<CheckedCall> {
  const unchanged = (warnings: string[]): CheckedCall => {
    const reading = { sql: callSql(call), warnings }
    return { exact: reading, asDetected: reading }
  }
  const doubts = new Map<string, JsonDoubt>()
  for (const file of files) await scanFile(connection, call, file, doubts)
  try {
    let checks = unchanged([])
    if (files.length === 0) return checks
    if (call.kind === 'csv') checks = await checkCsv(connection, call, files)
    else if (call.kind === 'json') checks = await checkJson(connection, call, [...doubts.values()])
    else if (call.kind === 'parquet') checks = await checkParquet(connection, call, files)
    for (const oldest of [...checked.keys()].slice(0, 1 - MOST_REMEMBERED)) checked.delete(oldest)
    checked.set(key, checks)
    return checks
  } catch (error) {
    connection.signal?.throwIfAborted()
    if (error instanceof TarnError || !(error instanceof Error)) throw error
    // The query itself most likely meets the same fault, and can say where in the SQL it lies.
    return unchanged([`Its values could not be checked (${error.message.split('\n', 1)[0]}).`])
  }
}

/** Reads all of a file that is packed or holds JSON. Unpacking it is what enforces the limit of its size. */
async function scanFile(
  connection: Connection,
  { kind, name }: FileCall,
  file: RawFile,
  doubts: Map<string, JsonDoubt>,
): Promise<void> {
  const isJson = kind === 'json' || kind === 'json-text'
  if (!isJson && kind !== 'csv' && name !== 'sniff_csv') return
  const packing = compressionOf(await withBytes(file, (read) => read(0, Math.min(file.size, 4))))
  const readers = isJson ? [depthGuard(file.path), ...(kind === 'json' ? [doubtFinder(doubts)] : [])] : []
  if (!packing && readers.length === 0) return
  for await (const bytes of contentBytes(file, packing)) {
    connection.signal?.throwIfAborted()
    for (const read of readers) read(bytes)
  }
}
