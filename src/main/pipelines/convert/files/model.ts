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

/** Options that change the rows and that not every format takes. Spark ignores a misspelt one, and so does Tarn. */
const SPARK_OPTIONS =
  /^(quote|escape|comment|nullvalue|emptyvalue|nanvalue|(posi|nega)tiveinf|ignore(leading|trailing)whitespace|enforceschema|linesep|locale|timezone|samplingratio|preferdate|prefersdecimal|unescapedquotehandling|chartoescapequoteescaping|columnnameofcorruptrecord|badrecordspath|modified(before|after)|schemahints|skiprows|allow(?!overwrites)[a-z]+|dropfieldifallnull|infertimestamp|ignorecorruptfiles|partitioncolumns|singlevariantcolumn|wholetext)$/

export function refuseOptions(options: Read['options'], known: readonly string[]): void {
  const other = Object.keys(options).find((name) => SPARK_OPTIONS.test(name) && !known.includes(name))
  if (other) throw new TarnError(`The read option ${other} cannot be converted.`)
}

export const isOn = (option: string | undefined): boolean => option?.toLowerCase() === 'true'
