import type { Aggregate } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import { internalName, isInternalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { findColumn } from '../find-column'
import { measureSql } from '../measure-sql'
import type { MeasureSql, Relation } from '../relation'
import { toWallClock } from '../wall-clock'
import { partialsOf, type SummaryShape } from './summary-shape'

// A summary keeps each key column under its own name, so that filters and charts read it as they read the table.
// A timestamp that is kept by day becomes the date on the zone's clock.

const ROWS = internalName('rows')
const partialName = (index: number): string => internalName(`partial_${index}`)

interface Grouping {
  keys: string[]
  /** A FROM clause. */
  from: string
}

function grouping({ sql, columns }: Relation, shape: SummaryShape): Grouping {
  const rows = `(${sql}\n)`
  const joins: string[] = []
  const keys = [...shape.keys].map(([name, precision], index) => {
    if (precision === 'exact') return identifier(findColumn(columns, name).name)
    const time = `CAST(${identifier(name)} AS TIMESTAMP)`
    if (precision !== 'day') return `date_trunc('${precision}', ${time})`
    const dayOf = (utc: string): string => `CAST(${toWallClock(utc, shape.zone)} AS DATE)`
    if (shape.zone === 'UTC') return dayOf(time)
    // Converting a time to a zone is slow, so it is done once for each quarter of an hour that lies within one day.
    const [quarter, day] = [internalName(`quarter_${index}`), internalName(`day_${index}`)]
    const quarterOf = `time_bucket(INTERVAL 15 MINUTE, ${time})`
    joins.push(`LEFT JOIN (
      SELECT ${quarter}, ${dayOf(quarter)} AS ${day} FROM (SELECT DISTINCT ${quarterOf} AS ${quarter} FROM ${rows})
      WHERE ${day} = ${dayOf(`${quarter} + INTERVAL '899.999999 seconds'`)}) ON ${quarter} = ${quarterOf}`)
    return `coalesce(${day}, ${dayOf(time)})`
  })
  return { keys, from: `FROM ${rows} ${joins.join(' ')}` }
}

/** A SELECT of about how many rows the summary would have. It needs next to no memory. */
export function estimateSql(relation: Relation, shape: SummaryShape): string {
  const { keys, from } = grouping(relation, shape)
  return keys.length === 0 ? 'SELECT 1' : `SELECT approx_count_distinct(hash(${keys.join(', ')})) ${from}`
}

export function summarySql(relation: Relation, shape: SummaryShape): string {
  const { keys, from } = grouping(relation, shape)
  const names = [
    ...[...shape.keys.keys()].map(identifier),
    ROWS,
    ...[...shape.partials].map((_, at) => partialName(at)),
  ]
  return `SELECT * FROM (SELECT ${[...keys, 'count(*)', ...shape.partials].join(', ')} ${from} GROUP BY ALL)
    AS summary(${names.join(', ')})`
}

/** Sums have 128 bits, which are four times as slow to read from a file. This selects those that fit as 64. */
export async function narrowedSql(connection: Connection, table: string): Promise<string> {
  const values: string[] = []
  for (const { name, type } of await connection.columns(`FROM ${table}`)) {
    const column = identifier(name)
    const narrow = type
      .replace(/^HUGEINT$/, 'BIGINT')
      .replace(/^DECIMAL\(38,(\d|1[0-8])\)$/, 'DECIMAL(18,$1)')
    const fits =
      isInternalName(name) &&
      narrow !== type &&
      (await connection.value<boolean>(
        `SELECT count(${column}) = count(TRY_CAST(${column} AS ${narrow})) FROM ${table}`,
      ))
    values.push(fits ? `CAST(${column} AS ${narrow}) AS ${column}` : column)
  }
  return `SELECT ${values.join(', ')} FROM ${table}`
}

/** The stored summary of `relation`, to be read in its place. */
export function summaryRelation(
  relation: Relation,
  shape: SummaryShape,
  table: string,
  columns: Column[],
): Relation {
  const partials = [...shape.partials]
  function measure(aggregate: Aggregate, column: string | undefined): MeasureSql {
    if (aggregate === 'distinct' || aggregate === 'median' || aggregate === 'first' || aggregate === 'last')
      return measureSql(relation, table, aggregate, column)
    const [input = '', count] = partialsOf(relation, aggregate, column).map((sql) =>
      partialName(partials.indexOf(sql)),
    )
    if (aggregate === 'count') return { input, combine: (value) => `coalesce(sum(${value}), 0)` }
    if (aggregate !== 'avg') return { input, combine: (value) => `${aggregate}(${value})` }
    return {
      input: `{total: ${input}, size: ${count}}`,
      combine: (value) => `sum((${value}).total) / sum((${value}).size)`,
    }
  }
  return {
    sql: `SELECT * FROM ${table}`,
    columns,
    key: table,
    rowCount: null,
    snapshot: null,
    warnings: relation.warnings,
    summary: { rows: `sum(${ROWS})`, measure },
  }
}
