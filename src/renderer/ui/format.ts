import { plural } from '@shared/plural'

const SECOND = 1000
const MINUTE = 60 * SECOND
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR

const exact = new Intl.NumberFormat('en-US')
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 })
const dateTime = new Intl.DateTimeFormat('en-US', {
  dateStyle: 'medium',
  timeStyle: 'medium',
  hourCycle: 'h23',
})

export function formatCount(count: number): string {
  return exact.format(count)
}

/** Exact while that is short, then "1.23M". */
export function formatShortCount(count: number): string {
  return (count < 1_000_000 ? exact : compact).format(count)
}

/** In powers of 1,000. */
export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`
  const rounded = Number(bytes.toPrecision(3))
  const units = ['B', 'kB', 'MB', 'GB', 'TB']
  const power = Math.min(Math.floor(Math.log10(rounded) / 3), units.length - 1)
  return `${exact.format(rounded / 1000 ** power)} ${units[power]}`
}

export function formatDuration(ms: number): string {
  if (Math.round(ms) < SECOND) return `${Math.round(ms)} ms`
  const seconds = Math.round(ms / SECOND)
  if (seconds < 60) return `${(ms / SECOND).toFixed(1)} s`
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
  const minutes = Math.round(ms / MINUTE)
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** When something happened on this computer, so in its time zone. Not for values in tables. */
export function formatDateTime(iso: string): string {
  return dateTime.format(new Date(iso))
}

export function formatRelativeTime(iso: string, now: number): string {
  const age = now - Date.parse(iso)
  if (age < MINUTE) return 'just now'
  if (age < HOUR) return `${Math.floor(age / MINUTE)} min ago`
  if (age < DAY) return `${plural(Math.floor(age / HOUR), 'hour')} ago`
  return `${plural(Math.floor(age / DAY), 'day')} ago`
}
