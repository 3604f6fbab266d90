import type { IncrementalSpec } from '@shared/pipeline/table-schema'
import type { FileChanges, TimeFilter } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers, literal } from '../../duckdb/quote'
import type { InputTable } from '../input-table'

export interface ChangedInput extends FileChanges {
  input: InputTable
}

export interface TouchedRanges {
  /** The result rows to replace. */
  output: TimeFilter
  /** The input rows that they are computed from. */
  input: TimeFilter
}

/** Beyond this, near ranges are joined: recomputing a gap is cheaper than a huge filter. */
const MAX_RANGES = 200
const UNIT_MS = { minute: 60_000, hour: 3_600_000, day: 86_400_000 }
const YEAR_9999_MS = Date.UTC(9999, 0)

/** The periods whose result can differ after these changes. Null where a time is too extreme to bound. */
export async function touchedRanges(
  connection: Connection,
  spec: IncrementalSpec,
  changed: readonly ChangedInput[],
): Promise<TouchedRanges | null> {
  const times: string[] = []
  for (const change of changed) times.push(await changedTimes(connection, spec.time, change))
  const [back, ahead] = [toMilliseconds(spec.look_back), toMilliseconds(spec.look_ahead)]
  const grain = literal(spec.grain)
  const period = `CAST(${literal(`1 ${spec.grain}`)} AS INTERVAL)`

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
  if (!bounds.every(({ from, to }) => from > Date.UTC(100, 0) && to < YEAR_9999_MS)) return null
  const ranges = joinNearest(bounds)
  const nulls = rows.some(([, , isNull]) => isNull)
  return {
    output: { column: spec.output_time ?? spec.time, ranges, nulls },
    input: {
      column: spec.time,
      ranges: ranges.map(({ from, to }) => ({ from: from - back, to: to + ahead })),
      nulls,
    },
  }
}

/** The times of the rows that came or went. Rows that were only copied to a new file cancel out. */
async function changedTimes(
  connection: Connection,
  timeColumn: string,
  { input, added, removed }: ChangedInput,
): Promise<string> {
  const time = identifier(timeColumn)
  if (added.length === 0 || removed.length === 0) {
    return `SELECT ${time} AS t FROM (${await input.scan(connection, { files: [...added, ...removed] })})`
  }
  return `
    SELECT ${time} AS t FROM (
      SELECT *, 1 AS __tarn_sign FROM (${await input.scan(connection, { files: added })})
      UNION ALL
      SELECT *, -1 FROM (${await input.scan(connection, { files: removed })})
    )
    GROUP BY ${identifiers(input.columns.map(({ name }) => name))} HAVING sum(__tarn_sign) <> 0`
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

function toMilliseconds(span = '0 minutes'): number {
  const [count, unit = ''] = span.replace(/s$/, '').split(' ')
  return Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS]
}
