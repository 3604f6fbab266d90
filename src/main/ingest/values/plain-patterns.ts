import { ISO_DATE, SECONDS } from './usual-forms'

// DuckDB's own reading of a typed column is the quickest there is, but it would round 1.5 to a whole number and drop
// a time's zone. On text that matches these patterns it is exact, and a survey would have nothing to tell of it.
// plain-patterns.test.ts holds them to that.

/** A double keeps any number of this many digits. */
const EXACT_DIGITS = 15

const whole = (digits: number): string => (digits > 0 ? `(?:0|-?[1-9]\\d{0,${digits - 1}})` : '0')

function fraction(before: number, after: number): string {
  const decimals = `\\.\\d{1,${after}}`
  return after > 0 ? `${whole(before)}(?:${decimals})?|-0${decimals}` : whole(before)
}

const TIME = `${ISO_DATE}[T ]${SECONDS}(?:\\.\\d{1,6})?`

/** The plain ways to write a value of `type`, in JavaScript's syntax. All of a column's values must take the same one. */
export function plainPatterns(type: string, zone: string | undefined): string[] {
  if (type === 'int') return [whole(9)]
  if (type === 'long') return [whole(EXACT_DIGITS)]
  if (type === 'double') return [`${fraction(7, 8)}|${fraction(12, 3)}|${fraction(3, 12)}`]
  if (type === 'date') return [ISO_DATE]
  if (type === 'timestamp') return zone ? [`${TIME}Z`] : [TIME, `${TIME}Z`]
  const [, precision, scale] = /^decimal\((\d+), *(\d+)\)$/.exec(type) ?? []
  if (!precision) return []
  const after = Math.min(Number(scale), 8)
  return [fraction(Math.min(Number(precision) - Number(scale), after > 3 ? 7 : 12), after)]
}
