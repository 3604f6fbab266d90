import type { Column } from '@shared/columns'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import { callSql, type CheckedCall, type FileCall } from './file-calls'
import type { JsonDoubt } from './json-scan'

const SAMPLE_OPTIONS = ['columns', 'sample_size', 'maximum_sample_files']
const WHOLE_SAMPLE = { sample_size: '-1', maximum_sample_files: '-1' }

/** `doubts` are what the scan of the files found. Types that the call states are the user's own choice. */
export async function checkJson(
  connection: Connection,
  call: FileCall,
  doubts: readonly JsonDoubt[],
): Promise<CheckedCall> {
  const sampled = await connection.columns(`FROM ${callSql(call)}`)
  // DuckDB types a column by its first rows, and rounds a later 1.5 to fit a column of whole numbers.
  const columns = SAMPLE_OPTIONS.some((option) => call.options.has(option))
    ? sampled
    : await connection.columns(`FROM ${callSql(call, WHOLE_SAMPLE)}`)
  const changed = columns.filter(
    ({ name, type }) => !sampled.some((other) => other.name === name && other.type === type),
  )
  const sample = changed.length > 0 ? WHOLE_SAMPLE : {}
  const losses = (own: readonly Column[]): string[] =>
    doubts
      .filter((doubt) => isLost(doubt, own))
      .map(({ key, text, loss }) => `${text}${key && ` in ${key}`} ${loss}.`)

  const widened = await withLongIntegers(connection, call, columns, doubts)
  const stated =
    widened && `{${widened.map(({ name, type }) => `${literal(name)}: ${literal(type)}`).join(', ')}}`
  const misfits = changed.map(
    ({ name }) => `Later values of ${name} were made to fit the type of its first ones.`,
  )
  return {
    exact: {
      sql: callSql(call, stated ? { columns: stated } : sample),
      warnings: losses(widened ?? columns),
    },
    asDetected: { sql: callSql(call), warnings: [...misfits, ...losses(sampled)] },
  }
}

function isLost({ key, lostIn }: JsonDoubt, columns: readonly Column[]): boolean {
  const own = columns.find(({ name, kind }) => name === key && kind !== 'nested')
  if (own) return lostIn.test(own.type)
  const nested = columns
    .filter(({ kind }) => kind === 'nested' || key === '')
    .map(({ type }) => type)
    .join()
  const member = [`${key} `, `${identifier(key)} `]
    .map((name) => nested.split(name)[1]?.split(/[,)]/)[0])
    .find(Boolean)
  return lostIn.test(key && member ? member : nested)
}

/** The columns with HUGEINT for those of long whole numbers. Null where stating them would change anything else. */
async function withLongIntegers(
  connection: Connection,
  call: FileCall,
  columns: readonly Column[],
  doubts: readonly JsonDoubt[],
): Promise<Column[] | null> {
  // Stated columns lose the detected formats of dates, the names that DuckDB made up, and those from paths.
  const isPlain = ({ name, type }: Column): boolean => !/DATE|TIME/.test(type) && !/^json$|_\d+$/.test(name)
  if (
    [...call.options.keys()].some((option) => option !== 'format') ||
    call.paths.includes('=') ||
    !columns.every(isPlain)
  )
    return null
  const long = new Set<string>()
  for (const { name } of columns.filter(
    (column) => column.type === 'DOUBLE' && doubts.some(({ key }) => key === column.name),
  )) {
    const texts = callSql(call, { columns: `{${literal(name)}: 'VARCHAR'}` })
    const areWhole = `SELECT bool_and(regexp_full_match(${identifier(name)}, '-?\\d{1,38}')) FROM ${texts}`
    if (await connection.value<boolean>(areWhole)) long.add(name)
  }
  return long.size > 0
    ? columns.map((column) => (long.has(column.name) ? { ...column, type: 'HUGEINT' } : column))
    : null
}
