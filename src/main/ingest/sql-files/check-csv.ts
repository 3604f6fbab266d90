import type { Column } from '@shared/columns'
import { plural } from '@shared/plural'
import type { Connection } from '../../duckdb/connection'
import { fileLiteral, literal } from '../../duckdb/quote'
import type { RawFile } from '../model'
import { decimalTypeSql, fitsDouble } from '../values/exact-numbers'
import { callSql, type CheckedCall, type FileCall } from './file-calls'

// DuckDB types a column by its first rows and by what a cast accepts. Each cell is compared with that type here.

/** A way in which a type changes a cell. */
interface Fault {
  /** The types that it can befall. */
  types: RegExp
  /** SQL that is true for a cell's text. */
  test: (text: string) => string
  /** SQL that is true for a cell which, anywhere in the column, clears it of this fault. */
  unless?: (text: string) => string
  /** Completes a sentence that begins with the cell. */
  loss: string
  /** The type that keeps it. With `decimal`, the values decide. Absent where there is none. */
  wider?: string
}

const matches = (pattern: string) => (text: string) => `regexp_matches(${text}, ${literal(pattern)})`
const DAY_AND_MONTH = '^\\s*(\\d\\d?)[-/. ](\\d\\d?)[-/. ]\\d\\d'

/** The first that has a wider type decides. */
const FAULTS: Fault[] = [
  {
    types: /^(BIGINT|DOUBLE)$/,
    test: matches('^\\s*[+-]?0[\\dxXbB]|\\d_\\d|^\\s*\\d+[eE]\\d+\\s*$'),
    loss: 'looks like a code, but was read as a number',
    wider: 'VARCHAR',
  },
  {
    types: /^(BIGINT|DOUBLE)$/,
    test: (text) =>
      `CASE WHEN strlen(${text}) > 15 THEN regexp_full_match(${text}, ' *-?[\\d.]+([eE][+-]?\\d+)? *') AND NOT ${fitsDouble(`trim(${text})`)} END`,
    loss: 'was rounded',
    wider: 'decimal',
  },
  {
    types: /^BIGINT$/,
    test: matches('\\.\\d*[1-9]|\\d[eE]-'),
    loss: 'was rounded to a whole number',
    wider: 'DOUBLE',
  },
  {
    types: /^(DATE|TIMESTAMP)$/,
    test: matches(':\\d\\d(\\.\\d+)? ?[+-]\\d*:?\\d*[1-9]'),
    loss: 'lost its offset from UTC',
    wider: 'TIMESTAMPTZ',
  },
  {
    types: /^DATE$/,
    test: matches('[ T][\\d:.]*[1-9]\\d*[:.]|:\\d*[1-9]'),
    loss: 'was cut to its date',
    wider: 'TIMESTAMP',
  },
  {
    types: /^TIMESTAMP WITH/,
    test: (text) => `regexp_matches(${text}, '^[^:]*:[\\d:.]* *$')`,
    loss: 'has no time zone, and was taken as UTC',
  },
  { types: /^TIME/, test: matches(':\\d\\d\\.\\d{6}0*[1-9]'), loss: 'was cut to microseconds' },
  {
    types: /^(DATE|TIMESTAMP)/,
    test: matches(DAY_AND_MONTH),
    unless: matches('^\\s*((1[3-9]|[23]\\d)[-/. ]\\d\\d?|\\d\\d?[-/. ](1[3-9]|[23]\\d))[-/. ]\\d{4}'),
    loss: 'was read in an order of day and month that is a guess. Set dateformat or timestampformat',
  },
]

const TYPE_OPTIONS = ['types', 'dtypes', 'column_types']

interface Finding {
  column: Column
  fault: Fault
  example: string
}

export async function checkCsv(
  connection: Connection,
  call: FileCall,
  files: readonly RawFile[],
): Promise<CheckedCall> {
  const columns = await connection.columns(`FROM ${callSql(call)}`)
  const warnings = await layoutWarnings(connection, call, files, columns)
  const asIs = { sql: callSql(call), warnings }
  // Stated columns are the user's own casts.
  if (call.options.has('columns')) return { exact: asIs, asDetected: asIs }

  const untyped = Object.fromEntries(TYPE_OPTIONS.map((option) => [option, undefined]))
  const read = callSql(call, { ...untyped, all_varchar: 'true', allow_quoted_nulls: 'false' })
  const texts = `(SELECT COLUMNS(*)::VARCHAR FROM ${read}) AS cells(${columns.map((_, index) => `c${index}`).join(', ')})`
  const { findings, hasEmptyText, hasEmptyOthers } = await findFaults(connection, call, texts, columns)
  const isQuotingOpen = hasEmptyText && !call.options.has('allow_quoted_nulls')
  if (isQuotingOpen && hasEmptyOthers)
    warnings.push(
      'Empty text ("") was read as null, since the file also writes other missing values that way.',
    )
  const told = ({ column, fault, example }: Finding): string => `${example} in ${column.name} ${fault.loss}.`

  const types = new Map<Column, string>()
  const notes: string[] = []
  for (const finding of findings) {
    const { column, fault, example } = finding
    if (types.get(column) === 'VARCHAR' || (fault.wider && types.has(column))) continue
    if (!fault.wider || TYPE_OPTIONS.some((option) => call.options.has(option))) {
      notes.push(told(finding))
      continue
    }
    const type =
      fault.wider === 'decimal' ? await decimalType(connection, texts, columns.indexOf(column)) : fault.wider
    types.set(column, type)
    if (type === 'VARCHAR') notes.push(`${column.name} is read as text, to keep values such as ${example}.`)
  }
  const stated = [...types].map(([{ name }, type]) => `${literal(name)}: ${literal(type)}`)
  const quoted = isQuotingOpen && !hasEmptyOthers ? { allow_quoted_nulls: 'false' } : {}
  return {
    exact: {
      sql: callSql(call, { ...quoted, ...(types.size > 0 && { types: `{${stated.join(', ')}}` }) }),
      warnings: [...warnings, ...notes],
    },
    asDetected: { sql: callSql(call, quoted), warnings: [...warnings, ...findings.map(told)] },
  }
}

/** One scan of all rows. It also finds whether `""` stands in columns of text, and in others. */
async function findFaults(
  connection: Connection,
  { options }: FileCall,
  texts: string,
  columns: readonly Column[],
): Promise<{ findings: Finding[]; hasEmptyText: boolean; hasEmptyOthers: boolean }> {
  const hasFormat = ['dateformat', 'date_format', 'timestampformat', 'timestamp_format'].some((option) =>
    options.has(option),
  )
  const checks = columns.flatMap((column, index) =>
    FAULTS.filter(({ types, unless }) => types.test(column.type) && !(unless && hasFormat)).map((fault) => {
      const example = `min(CASE WHEN ${fault.test(`c${index}`)} THEN c${index} END)`
      return {
        column,
        fault,
        sql: fault.unless ? `if(bool_or(${fault.unless(`c${index}`)}), NULL, ${example})` : example,
      }
    }),
  )
  const isEmptyIn = (isText: boolean): string =>
    `coalesce(bool_or(${['false', ...columns.flatMap(({ kind }, index) => ((kind === 'text') === isText ? `c${index} = ''` : []))].join(' OR ')}), false)`
  const [[hasEmptyText = false, hasEmptyOthers = false, ...examples] = []] = await connection.tuples<
    [boolean, boolean, ...(string | null)[]]
  >(`SELECT ${[isEmptyIn(true), isEmptyIn(false), ...checks.map(({ sql }) => sql)].join(', ')} FROM ${texts}`)
  const found = checks.flatMap(({ column, fault }, index) =>
    examples[index] ? [{ column, fault, example: examples[index].trim() }] : [],
  )
  // Whole numbers keep their digits, unless the column has to become one of fractions.
  const isHarmless = ({ column, fault }: Finding): boolean =>
    column.type === 'BIGINT' &&
    fault.wider === 'decimal' &&
    !found.some((other) => other.column === column && other.fault.wider === 'DOUBLE')
  return { findings: found.filter((finding) => !isHarmless(finding)), hasEmptyText, hasEmptyOthers }
}

async function decimalType(connection: Connection, texts: string, index: number): Promise<string> {
  const type = await connection.value<string>(`
    SELECT if(bool_and(regexp_matches(plain, '\\d')), ${decimalTypeSql('plain')}, 'string')
    FROM (SELECT trim(c${index}) AS plain FROM ${texts}) WHERE plain <> ''`)
  return type === 'string' ? 'VARCHAR' : type
}

/** DuckDB leaves out lines that do not suit the layout it has guessed, and says nothing. */
async function layoutWarnings(
  connection: Connection,
  call: FileCall,
  files: readonly RawFile[],
  [first, second]: readonly Column[],
): Promise<string[]> {
  const { options } = call
  if (options.has('columns') || /false|0/i.test(options.get('auto_detect') ?? '')) return []
  const warnings = new Set<string>()
  for (const file of options.has('union_by_name') ? files : files.slice(0, 1)) {
    const sniffing = callSql({ ...call, name: 'sniff_csv', paths: fileLiteral(file.absolute) })
    const [[skipped = 0, comment] = []] = await connection.tuples<[number, string]>(
      `SELECT SkipRows::INTEGER, Comment FROM ${sniffing}`,
    )
    if (skipped > 0 && !options.has('skip'))
      warnings.add(
        `${plural(skipped, 'line')} at the top did not fit the rest, and ${skipped > 1 ? 'were' : 'was'} left out.`,
      )
    if (comment === '#' && !options.has('comment'))
      warnings.add('Everything after a # was left out, as a comment.')
  }
  if (
    !second &&
    /[,;\t|]/.test(first?.name ?? '') &&
    !['delim', 'sep', 'delimiter'].some((option) => options.has(option))
  ) {
    warnings.add(
      'Its lines differ in their number of values, so each was read as one text. Query it as a table, to have the odd ones rejected.',
    )
  }
  return [...warnings]
}
