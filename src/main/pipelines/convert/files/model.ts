import { z } from 'zod'
import { METADATA_COLUMNS } from '@shared/columns'
import { TarnError } from '@shared/errors'
import type { sourceSchema } from '@shared/pipeline/source-schema'
import type { Connection } from '../../../duckdb/connection'
import { looseName, type RawFile } from '../../../ingest'

/** A notebook's `spark.read`. The names of its options are in lower case, and its types are Spark's. */
export const readSchema = z.object({
  paths: z.array(z.string()).min(1),
  format: z.string().nullable(),
  options: z.record(z.string(), z.string()),
  schema: z.array(z.object({ name: z.string(), type: z.string() })).nullable(),
})
export type Read = z.infer<typeof readSchema>

export interface ReadContext extends Pick<Read, 'options' | 'schema'> {
  files: RawFile[]
  connection: Connection
  signal: AbortSignal
}

export interface ReadColumn {
  /** As Spark names and types it. */
  name: string
  type: string
  /** Its type in the source, and its header or key. Absent where Spark finds no such value. */
  stored?: { type: string; header?: string; required?: false }
  /** Some of its timestamps are written without a date. */
  hasTimeOfDay?: boolean
  /** A source has null where Spark has an empty text. */
  emptyForNull?: boolean
}

/** How one format's files are read. */
export interface Reading {
  columns: ReadColumn[]
  settings: Partial<z.input<typeof sourceSchema>>
  notes: string[]
}

/** A source's type for each of Spark's that it can hold. */
export function sourceType(sparkType: string): string | null {
  if (sparkType === 'bigint') return 'long'
  return /^(string|boolean|int|double|date|timestamp|decimal\(\d+,\d+\))$/.test(sparkType) ? sparkType : null
}

/** Names that Delta accepts, and that the reader's loose matching of headers keeps apart. */
export function storedNames(names: readonly string[]): string[] {
  const taken = new Set(METADATA_COLUMNS.map(looseName))
  return names.map((name) => {
    const plain = name.replace(/[^\p{L}\p{M}\p{N}_]+/gu, '_').replace(/^(?=\d*$)|^(?=__proto__$)/, 'column_')
    let free = plain
    for (let copy = 2; taken.has(looseName(free)); copy++) free = `${plain}_${copy}`
    taken.add(looseName(free))
    return free
  })
}

export function refuseTwins(names: readonly string[]): void {
  const loose = names.map(looseName)
  const twin = names.find((_, index) => loose.indexOf(loose[index] ?? '') < index)
  if (twin)
    throw new TarnError(`The files have two columns named like ${twin}, which a source cannot tell apart.`)
}

/** Options that change the rows of any format. Spark ignores one that it does not know, and so does Tarn. */
const OF_ALL_FORMATS = ['modifiedbefore', 'modifiedafter', 'partitioncolumns', 'singlevariantcolumn']
const OF_TEXT = {
  linesep: /^\r?\n$/,
  locale: /^en([-_]US)?$/i,
  timezone: /^(etc\/)?(utc|gmt)$/i,
  samplingratio: /^1(\.0)?$/,
}

/** `others` gives, for each option of a format that Tarn lacks, the values with which it changes nothing. */
export function refuseOptions(options: Read['options'], others?: Record<string, RegExp>): void {
  const harmless = new Map(Object.entries(others ? { ...OF_TEXT, ...others } : {}))
  for (const [name, value] of Object.entries(options)) {
    if (OF_ALL_FORMATS.includes(name) ? value : harmless.get(name)?.test(value) === false)
      throw new TarnError(`The read option ${name} cannot be converted.`)
  }
}

const FITTING: [declared: RegExp, found: RegExp][] = [
  [/^string$/, /./],
  [/^(tiny|small)?int$/, /^int$/],
  [/^bigint$/, /^(big)?int$/],
  [/^(double|float|decimal)/, /^(int|bigint|double|decimal)/],
  [/^timestamp/, /^(date|timestamp)$/],
]

/** Whether all values that are inferred as `found` can be read as `declared`. */
export const fits = (declared: string, found: string): boolean =>
  declared === found || FITTING.some(([wide, narrow]) => wide.test(declared) && narrow.test(found))

/** The mode, option or column by which the read sets bad rows aside, if any. It converts only if there are none. */
export const strictness = (options: Read['options']): string | undefined => options['tarn.strict']

export function badRows(feature: string, fault: string): TarnError {
  return new TarnError(`${feature} is converted only while every row fits, and ${fault}.`, {
    hint: 'Read the columns as text, and cast and filter them.',
  })
}

export const allRowsFit = (feature: string): string =>
  `Every row of today's files fits, so ${feature} sets none aside. A later one that does not is rejected or gets nulls.`

export const isOn = (option: string | undefined): boolean => option?.toLowerCase() === 'true'
