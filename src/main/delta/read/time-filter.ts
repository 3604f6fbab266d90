import { identifier, literal } from '../../duckdb/quote'
import { physicalName } from '../column-mapping'
import { fileStats } from '../stats'
import type { DataFile, Snapshot, TimeFilter } from '../types'

type Range = TimeFilter['ranges'][number]

const TIME_TEXT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?)?$/
/** DuckDB's timestamps end a little beyond this many milliseconds from 1970. */
const FURTHEST = 9e15

/** The files that may hold a row that the filter keeps. A file is left out only if the log proves it has none. */
export function filesOverlapping(snapshot: Snapshot, time: TimeFilter, files = snapshot.files): DataFile[] {
  const field = snapshot.schema.fields.find(({ name }) => name.toLowerCase() === time.column.toLowerCase())
  if (!field) return [...files]
  const key = physicalName(snapshot, field)
  const ranges = disjoint(time.ranges)
  const isPartition = snapshot.partitionColumns.includes(field.name)
  return files.filter((file) => {
    if (isPartition) {
      const value = file.partitionValues[key]
      return value ? overlaps(ranges, value, value) : time.nulls
    }
    const { numRecords, nullCount, minValues, maxValues } = fileStats(file)
    const nulls = nullCount?.[key]
    if (time.nulls && nulls !== 0) return true
    if (typeof nulls === 'number' && nulls === numRecords) return false
    return overlaps(ranges, minValues?.[key], maxValues?.[key])
  })
}

/** A predicate on a date or timestamp column that is never null, so that `NOT` gives exactly the other rows. */
export function timeFilterSql(time: TimeFilter): string {
  return timePredicate(identifier(time.column), time, 'make_timestamp')
}

/** As `timeFilterSql`, for any expression. `make` must suit its type: a cast on every row is slow. */
export function timePredicate(
  value: string,
  time: TimeFilter,
  make: 'make_timestamp' | 'make_timestamptz',
): string {
  const ranges = disjoint(time.ranges)
  const instant = (milliseconds: number): string =>
    `${make}(${literal(BigInt(Math.ceil(Math.max(-FURTHEST, Math.min(FURTHEST, milliseconds)))) * 1000n)})`
  // A binary search over the gaps: twelve comparisons a row for 4,000 ranges.
  const search = (part: readonly Range[]): string => {
    const half = part.length >> 1
    const [before, after] = [part[half - 1], part[half]]
    if (!before || !after) return 'TRUE'
    return `CASE WHEN ${value} < ${instant(before.to)} THEN ${search(part.slice(0, half))} WHEN ${value} >= ${instant(after.from)} THEN ${search(part.slice(half))} ELSE FALSE END`
  }
  const [first, last] = [ranges[0], ranges.at(-1)]
  // The outer bounds stand alone so that DuckDB can skip row groups by them.
  const inRange =
    first && last
      ? `${value} >= ${instant(first.from)} AND ${value} < ${instant(last.to)} AND ${search(ranges)}`
      : 'FALSE'
  return time.nulls ? `(${value} IS NULL OR (${inRange}))` : `(${value} IS NOT NULL AND ${inRange})`
}

/** Sorted, with those that touch joined. */
function disjoint(ranges: readonly Range[]): Range[] {
  const merged: Range[] = []
  for (const { from, to } of ranges.filter(({ from, to }) => from < to).sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1)
    if (last && from <= last.to) last.to = Math.max(last.to, to)
    else merged.push({ from, to })
  }
  return merged
}

// Ranges end on whole milliseconds, so bounds that were cut to milliseconds give the same answer.
function overlaps(ranges: readonly Range[], minText: unknown, maxText: unknown): boolean {
  const min = parseTime(minText) ?? -Infinity
  const max = parseTime(maxText) ?? Infinity
  return ranges.some(({ from, to }) => from <= max && min < to)
}

function parseTime(text: unknown): number | undefined {
  const [, date, time = '00:00:00', zone = 'Z'] = (typeof text === 'string' && TIME_TEXT.exec(text)) || []
  const milliseconds = date ? Date.parse(`${date}T${time}${zone}`) : NaN
  return Number.isNaN(milliseconds) ? undefined : milliseconds
}
