import { plural } from '@shared/plural'
import { filesOverlapping, timeFilterSql } from '../../delta/read/scan'
import type { TimeFilter } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { ByPeriods } from '../analysis/strategy'
import { tableKey } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import type { ChangedRows } from './changed-rows'
import { NoSlice, type Slice } from './slice'

/** Beyond this, near ranges are joined: recomputing a gap is cheaper than a huge filter. */
const MAX_RANGES = 200
const YEAR_9999_MS = Date.UTC(9999, 0)

/** The periods whose rows can differ after these changes. */
export async function periodSlice(
  connection: Connection,
  strategy: ByPeriods,
  changes: readonly ChangedRows[],
): Promise<Slice> {
  const { column, back, ahead } = strategy
  const timeOf = ({ name }: InputTable): string | undefined => strategy.times.get(tableKey(name))
  const times = changes.map(
    ({ input, sql }) => `SELECT ${identifier(timeOf(input) ?? '')} AS t FROM (${sql})`,
  )
  const { ranges, nulls } = await touchedRanges(connection, strategy, times)
  const filter = { column, ranges, nulls }
  const needed = ranges.map(({ from, to }) => ({ from: from - back, to: to + ahead }))
  const count = ranges.length + Number(nulls)
  const inside = (select: string): string => `SELECT * FROM (${select}) WHERE ${timeFilterSql(filter)}`
  return {
    columns: [column],
    extent: count > 0 ? plural(count, 'time range') : null,
    read(input) {
      const time = timeOf(input)
      if (time === undefined) return input.scan(connection)
      return input.scan(connection, { time: { column: time, ranges: needed, nulls } })
    },
    complete: inside,
    inside,
    outside: (select) => `SELECT * FROM (${select}) WHERE NOT (${timeFilterSql(filter)})`,
    candidates: (table) => Promise.resolve(filesOverlapping(table, filter)),
  }
}

async function touchedRanges(
  connection: Connection,
  { back, ahead, ...strategy }: ByPeriods,
  times: readonly string[],
): Promise<Omit<TimeFilter, 'column'>> {
  const grain = literal(strategy.grain)
  const period = `CAST(${literal(`1 ${strategy.grain}`)} AS INTERVAL)`

  // A changed row reaches the results that look ahead to it, and those that look back at it.
  const rows = await connection.tuples<[bigint | null, bigint | null, boolean]>(`
    WITH periods AS (
      SELECT DISTINCT date_trunc(${grain}, CAST(t AS TIMESTAMP)) AS start FROM (${times.join(' UNION ALL ')})
    ), reach AS (
      SELECT start,
        date_trunc(${grain}, start - to_milliseconds(${ahead})) AS first,
        date_trunc(${grain}, start + ${period} + to_milliseconds(${back} - 1)) + ${period} AS last
      FROM periods
    ), marked AS (
      SELECT *, start IS NULL OR first > lag(last) OVER (ORDER BY start) AS begins_range FROM reach
    ), numbered AS (
      SELECT *, sum(CASE WHEN begins_range THEN 1 ELSE 0 END) OVER (ORDER BY start) AS range_number FROM marked
    )
    SELECT epoch_ms(min(first)), epoch_ms(max(last)), min(start) IS NULL
    FROM numbered GROUP BY range_number ORDER BY range_number`)

  const bounds = rows
    .filter(([, , isNull]) => !isNull)
    .map(([from, to]) => ({ from: Number(from ?? NaN), to: Number(to ?? NaN) }))
  if (!bounds.every(({ from, to }) => from > Date.UTC(100, 0) && to < YEAR_9999_MS))
    throw new NoSlice('a changed row has a time outside the years 100 to 9999')
  return { ranges: joinNearest(bounds), nulls: rows.some(([, , isNull]) => isNull) }
}

function joinNearest(ranges: TimeFilter['ranges']): TimeFilter['ranges'] {
  if (ranges.length <= MAX_RANGES) return ranges
  const gaps = ranges.slice(1).map((range, index) => range.from - (ranges[index]?.to ?? 0))
  const widestToJoin = gaps.sort((a, b) => b - a)[MAX_RANGES - 1] ?? 0
  const joined: { from: number; to: number }[] = []
  for (const range of ranges) {
    const previous = joined.at(-1)
    if (previous && range.from - previous.to <= widestToJoin) previous.to = range.to
    else joined.push({ ...range })
  }
  return joined
}
