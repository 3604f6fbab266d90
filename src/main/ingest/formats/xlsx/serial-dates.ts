/** What a cell's number format makes of its number. */
export type NumberKind = 'number' | 'date' | 'datetime' | 'time' | 'duration'

const DAY_MS = 86_400_000
const LAST_MS = Date.UTC(10_000, 0, 1)

/** The built-in formats of ECMA-376 part 1, 18.8.30, with those for East Asian and Thai dates. */
const BUILT_IN: [first: number, last: number, NumberKind][] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'datetime'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [45, 45, 'time'],
  [46, 46, 'duration'],
  [47, 47, 'time'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [81, 81, 'date'],
]

export function numberKind(id: number, code: string | undefined): NumberKind {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number'
  const unquoted = code.replace(/"[^"]*"|[\\_*]./g, '')
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return 'duration'
  const symbols = unquoted.replace(/\[[^\]]*\]|general|am\/pm/gi, '')
  if (/[hs]/i.test(symbols)) return /[dy]/i.test(symbols) ? 'datetime' : 'time'
  return /[dmy]/i.test(symbols) ? 'date' : 'number'
}

/** ISO text for a count of days, or null where it is no date. A part that the format hides is still given. */
export function serialToText(serial: number, kind: NumberKind, from1904: boolean): string | null {
  if (kind === 'number' || !(serial >= 0)) return null
  const elapsed = Math.round(serial * DAY_MS)
  if (kind === 'duration' || (elapsed < DAY_MS && (kind === 'time' || !from1904))) return clockText(elapsed)
  // The 1900 system counts a 29 February 1900, which never was.
  if (!from1904 && Math.floor(serial) === 60) return null
  const instant = elapsed + (from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30))
  if (instant >= LAST_MS) return null
  const date = new Date(instant).toISOString().slice(0, 10)
  return kind === 'date' && elapsed % DAY_MS === 0 ? date : `${date} ${clockText(elapsed % DAY_MS)}`
}

function clockText(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0')
  return hours + new Date(ms % 3_600_000).toISOString().slice(13, 23).replace('.000', '')
}
