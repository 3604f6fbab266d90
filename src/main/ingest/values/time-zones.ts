import { literal } from '../../duckdb/quote'

// A local time that the clocks showed twice is taken as the first. One that they skipped keeps the offset from
// before the change, so 02:30 becomes 03:30. Java, Spark and JavaScript's Temporal have the same rules.

/** A long number, unless it has the shape of 202401310930. */
const EPOCH =
  '^\\s*(?:-\\d+|\\d{9,11}|\\d{13}|\\d{15,}|(?:1[0-8]|2[1-9]|[3-9]\\d)\\d{10,12}|\\d{9,}\\.\\d*|[\\d.]+e\\+?\\d+)\\s*$'
const CLOCK_END =
  ':\\d\\d?(?:[.,]\\d+)?|\\d{8}[t _-]?\\d{4}(?:\\d\\d)?(?:[.,]\\d+)?|\\d *[ap]\\.?m\\.?|[ t_]\\d\\d?\\.\\d\\d(?:\\.\\d+)*'

/** SQL that is true where the text of a time names an instant: it has a zone, or is an epoch. */
export function hasZone(text: string): string {
  const pattern = `(?i)${EPOCH}|(?:${CLOCK_END}) *(?:z\\b|utc|gmt|[+-]\\d)`
  return `regexp_matches(${text}, ${literal(pattern)})`
}

/** SQL for a local time in UTC, by the offset that the zone had `days` days later. */
function byOffsetAt(local: string, zone: string, days: number): string {
  const instant = `epoch_us(timezone(${literal(zone)}, ${local} + INTERVAL (${days}) DAY))`
  return `make_timestamp(${instant} - (${days}) * 86400000000)`
}

function isShownAs(utc: string, zone: string, local: string): string {
  return `timezone(${literal(zone)}, make_timestamptz(epoch_us(${utc}))) = ${local}`
}

/** SQL for any local time in UTC. */
export function toUtc(local: string, zone: string): string {
  const early = byOffsetAt(local, zone, -1)
  return `CASE WHEN ${isShownAs(early, zone, local)} THEN ${early} ELSE ${toUtcQuickly(local, zone)} END`
}

/** As `toUtc`, for a time that the clocks showed once. */
export function toUtcQuickly(local: string, zone: string): string {
  return byOffsetAt(local, zone, 0)
}

/** SQL that is true for a local time that the clocks showed exactly once. */
export function isShownOnce(local: string, zone: string): string {
  const [early, late] = [byOffsetAt(local, zone, -1), byOffsetAt(local, zone, 1)]
  return `CASE WHEN ${early} = ${late} THEN true ELSE (${isShownAs(early, zone, local)}) <> (${isShownAs(late, zone, local)}) END`
}
