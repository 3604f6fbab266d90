import type { DataFile, DeltaType, Field } from './types'

/** A file's statistics, by physical column name. Any part may be absent. */
export interface FileStats {
  numRecords?: unknown
  minValues?: Record<string, unknown>
  maxValues?: Record<string, unknown>
  nullCount?: Record<string, unknown>
}

/** What `COPY … (RETURN_STATS)` says about one column of one file. */
export type RawColumnStats = Partial<Record<'min' | 'max' | 'null_count' | 'has_nan', string>>

const parsed = new WeakMap<DataFile, FileStats>()

/** Statistics are optional, so ones that cannot be parsed count as absent. */
export function fileStats(file: DataFile): FileStats {
  const stats = parsed.get(file) ?? parse(file.stats)
  parsed.set(file, stats)
  return stats
}

/** A file's rows less its deleted ones, if the log says. */
export function liveRows(file: DataFile): number | undefined {
  const { numRecords } = fileStats(file)
  return typeof numRecords === 'number' ? numRecords - (file.deletionVector?.cardinality ?? 0) : undefined
}

/** Of the files whose rows the log tells. */
export function totalLiveRows(files: readonly DataFile[]): number {
  return files.reduce((sum, file) => sum + (liveRows(file) ?? 0), 0)
}

/** The `stats` of an add. Built as text, because longs and decimals do not fit a JavaScript number. */
export function statsJson(
  rows: number,
  fields: readonly Field[],
  rawOf: (name: string) => RawColumnStats,
): string {
  const minValues: string[] = []
  const maxValues: string[] = []
  const nullCount: string[] = []
  let isComplete = true
  for (const { name, type } of fields) {
    const raw = rawOf(name)
    const key = JSON.stringify(name)
    if (raw.null_count !== undefined) nullCount.push(`${key}:${raw.null_count}`)
    const [min, max] = [boundJson(type, raw, 'min'), boundJson(type, raw, 'max')]
    if (min !== undefined && max !== undefined) {
      minValues.push(`${key}:${min}`)
      maxValues.push(`${key}:${max}`)
    } else if (canHaveBounds(type) && raw.null_count !== String(rows)) isComplete = false
  }
  const bounds = `"minValues":{${minValues.join()}},"maxValues":{${maxValues.join()}}`
  // Where a file has bounds for only some columns, delta-rs's pyarrow reader takes the others for null, and
  // a filter on them loses rows. So such bounds go under a key that only Tarn reads.
  const placed = isComplete ? bounds : `"tarnBounds":{${bounds}}`
  return `{"numRecords":${rows},${placed},"nullCount":{${nullCount.join()}}}`
}

function canHaveBounds(type: DeltaType): boolean {
  return typeof type === 'string' ? type !== 'binary' : type.type === 'struct'
}

/** Undefined for a value that JSON statistics cannot hold, such as infinity or a year before 1. */
function boundJson(type: DeltaType, raw: RawColumnStats, side: 'min' | 'max'): string | undefined {
  const text = raw[side]
  if (text === undefined || raw.has_nan === 'true') return undefined
  // DuckDB has already cut a long string, and raised the maximum's last character.
  if (type === 'string') return JSON.stringify(text)
  if (type === 'binary') return undefined
  if (type === 'boolean') return String(text === '1' || text === 'true')
  if (type === 'date') return /^\d{4}-\d\d-\d\d$/.test(text) ? `"${text}"` : undefined
  if (type === 'timestamp') return timestampBound(text, side)
  const number = text.replace(/^(-?)\./, '$10.')
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(number) ? number : undefined
}

// The maximum is rounded up, since not every reader allows for the microseconds that were cut.
function timestampBound(text: string, side: 'min' | 'max'): string | undefined {
  const [, date, time, fraction = ''] = /^(\d{4}-\d\d-\d\d) ([\d:]{8})(?:\.(\d+))?(?:\+00)?$/.exec(text) ?? []
  if (!date) return undefined
  const round = side === 'min' ? Math.floor : Math.ceil
  const bound = new Date(Date.parse(`${date}T${time}Z`) + round(Number(fraction.padEnd(6, '0')) / 1000))
  return bound.getUTCFullYear() <= 9999 ? `"${bound.toISOString()}"` : undefined
}

function parse(json = '{}'): FileStats {
  try {
    const { tarnBounds, ...stats } = JSON.parse(json) as FileStats & { tarnBounds?: FileStats }
    return { ...tarnBounds, ...stats }
  } catch {
    return {}
  }
}
