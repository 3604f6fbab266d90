import iconv from 'iconv-lite'
import { TarnError } from '@shared/errors'
import { type SparkCsv, sparkCsvSchema } from '@shared/pipeline/spark-csv-schema'
import { looseName, type SparkRow, sparkRows } from '../../../ingest'
import { InferredType, patternMatcher } from './csv-types'
import {
  allRowsFit,
  badRows,
  fits,
  isOn,
  type ReadColumn,
  type ReadContext,
  type Reading,
  refuseOptions,
  sourceType,
  storedNames,
  strictness,
} from './model'

const OTHER_OPTIONS = {
  emptyvalue: /^$/,
  nanvalue: /^NaN$/,
  positiveinf: /^Inf$/,
  negativeinf: /^-Inf$/,
  enforceschema: /^true$/i,
  preferdate: /^true$/i,
  unescapedquotehandling: /^stop_at_delimiter$/i,
  chartoescapequoteescaping: /^\\$/,
}
const FOOTER = /^\s*((grand |sub)?totals?|sum):?\s*$/i

interface Survey {
  /** The first row of the first file. */
  first: SparkRow['values'] | null
  types: InferredType[]
  /** Whether Tarn's own rules for CSV give the same rows. They are faster, and read only what a file gains. */
  isRegular: boolean
  /** Where the first row is whose number of values is not that of the columns. */
  malformed: string | null
  hasBadBytes: boolean
}

/** Reads every row, as Spark does to infer types. */
export async function csvReading(context: ReadContext): Promise<Reading> {
  const { options, schema } = context
  refuseOptions(options, OTHER_OPTIONS)
  const dialect = dialectOf(options)
  const encoding = options.encoding ?? options.charset ?? 'utf-8'
  const isKnown: boolean = iconv.encodingExists(encoding)
  if (!isKnown) throw new TarnError(`Tarn does not know the encoding ${encoding}.`)
  const found = await survey(context, dialect, encoding)
  const { first, types, isRegular, hasBadBytes } = found
  if (!first && !schema) throw new TarnError('The files are empty, so Spark would find no columns in them.')
  const strict = strictness(options)
  if (strict) refuseBadRows(strict, schema, found)

  const names = schema?.map(({ name }) => name) ?? sparkHeaders(first ?? [], dialect.header)
  const columns = names.map((name, index): ReadColumn => {
    const inferred = types[index]
    const type = schema?.[index]?.type ?? inferred?.type ?? 'string'
    const header = isRegular && dialect.header ? (first?.[index] ?? undefined) : undefined
    const isStoredTyped = inferred?.isPlain && !(schema && type.startsWith('decimal'))
    const stored = { type: (isStoredTyped && sourceType(type)) || 'string', header }
    return { name, type, stored, hasTimeOfDay: type === 'timestamp' && inferred?.hasTimeOfDay }
  })
  const timeOfDay = columns.filter((column) => column.hasTimeOfDay).map(({ name }) => name)
  return {
    columns,
    settings: isRegular
      ? {
          encoding,
          delimiter: dialect.sep,
          header_line: 1,
          header_rows: 1,
          short_rows: strict ? 'reject' : 'fill',
        }
      : { encoding, spark_csv: withoutDefaults(dialect) },
    notes: [
      ...(strict && schema ? [allRowsFit(strict)] : []),
      ...timeOfDay.map(
        (name) => `${name} holds times of day, to which Spark adds the date on which it reads them.`,
      ),
      ...(hasBadBytes
        ? [`Some of the text is not ${encoding}, and becomes \uFFFD as it does in Spark.`]
        : []),
    ],
  }
}

function dialectOf(options: ReadContext['options']): SparkCsv {
  const { data, error } = sparkCsvSchema.safeParse({
    header: isOn(options.header),
    sep: (options.sep ?? options.delimiter)?.replaceAll('\\t', '\t'),
    quote: options.quote?.replace('\0', ''),
    escape: options.escape,
    comment: options.comment,
    null_value: options.nullvalue,
    multi_line: isOn(options.multiline),
    trim_leading: isOn(options.ignoreleadingwhitespace),
    trim_trailing: isOn(options.ignoretrailingwhitespace),
    skip_rows: Number(options.skiprows ?? 0),
  })
  if (!data) throw new TarnError(`The read option ${String(error.issues[0]?.path[0])} is not valid.`)
  return data
}

function withoutDefaults(dialect: SparkCsv): Partial<SparkCsv> {
  const defaults: Record<string, unknown> = sparkCsvSchema.parse({})
  return Object.fromEntries(Object.entries(dialect).filter(([key, value]) => value !== defaults[key]))
}

async function survey(
  { files, options, schema, signal }: ReadContext,
  dialect: SparkCsv,
  encoding: string,
): Promise<Survey> {
  const infers = schema ? strictness(options) : isOn(options.inferschema)
  const patterns = infers ? datePatterns(options) : null
  const usual = ['header', 'sep', 'escape', 'multi_line']
  const isUsual = Object.keys(withoutDefaults(dialect)).every((key) => usual.includes(key))
  const isRegular = isUsual && dialect.header && /^[^\s\w"]$|^\t$/.test(dialect.sep)
  const found: Survey = { first: null, types: [], isRegular, malformed: null, hasBadBytes: false }
  const regular = regularRow(dialect)
  for (const file of files) {
    let header: SparkRow | undefined
    for await (const rows of sparkRows(file, dialect, encoding)) {
      signal.throwIfAborted()
      for (const row of rows) {
        const { values, text, line } = row
        const first = (found.first ??= values)
        const width = schema?.length ?? first.length
        found.hasBadBytes ||= text.includes('\uFFFD')
        if (dialect.header && !header) {
          header = row
          found.isRegular &&= line === 1 && regular(row) && isPlainHeader(values, first, schema)
          continue
        }
        if (values.length !== width) found.malformed ??= `${file.path}, line ${line}`
        found.isRegular &&= values.length === width && regular(row) && !mayBeHeader(values, first)
        // Spark leaves a repeat of the header out of its inference, though not out of the rows.
        if (!patterns || text === header?.text) continue
        for (let at = 0; at < width; at++) {
          const value = values[at]
          if (value) (found.types[at] ??= new InferredType(patterns)).add(value)
        }
      }
    }
  }
  return { ...found, isRegular: found.isRegular && !found.hasBadBytes && found.first !== null }
}

function datePatterns(options: ReadContext['options']): ConstructorParameters<typeof InferredType>[0] {
  const given = Object.entries({ date: options.dateformat, timestamp: options.timestampformat })
  return Object.fromEntries(
    given.flatMap(([kind, pattern]) => {
      const matcher = pattern && patternMatcher(pattern)
      if (matcher === null)
        throw new TarnError(`Types cannot be inferred with the pattern ${pattern}.`, {
          hint: 'Give a schema.',
        })
      return matcher ? [[kind, matcher] as const] : []
    }),
  )
}

/** Quotes only around whole values that are not empty, and nothing that Tarn takes for a footer or a gap. */
function regularRow({ sep, escape }: SparkCsv): (row: SparkRow) => boolean {
  const between = `\\u${sep.charCodeAt(0).toString(16).padStart(4, '0')}`
  const inside = escape === '"' ? '(?:[^"\\n]|"")+' : '[^"\\\\\\n]+'
  const value = `(?:"${inside}"|[^"${between}]*)`
  const quoted = new RegExp(`^${value}(?:${between}${value})*$`)
  return ({ text, values }) =>
    (!text.includes('"') || quoted.test(text)) &&
    values.some((each) => each?.trim()) &&
    !text.startsWith('#') &&
    !FOOTER.test(values[0] ?? '')
}

/** Tarn finds a column by its header, and Spark by its position. */
function isPlainHeader(
  header: SparkRow['values'],
  first: SparkRow['values'],
  schema: ReadContext['schema'],
): boolean {
  const loose = header.map((name) => looseName(name ?? ''))
  const stored = storedNames(schema?.map(({ name }) => name) ?? header.map((name) => name ?? '')).map(
    looseName,
  )
  return (
    header.length === stored.length &&
    header.every((name, at) => name && name === name.trim() && name === first[at]) &&
    loose.every((name, at) => loose.indexOf(name) === at && [-1, at].includes(stored.indexOf(name)))
  )
}

function mayBeHeader(values: SparkRow['values'], header: SparkRow['values']): boolean {
  return (
    header.includes(values[0] ?? '') &&
    values.filter((value) => header.includes(value)).length * 2 > values.length
  )
}

function sparkHeaders(first: SparkRow['values'], hasHeader: boolean): string[] {
  const lower = first.map((name) => name?.toLowerCase())
  return first.map((name, at) => {
    if (!hasHeader || !name) return `_c${at}`
    return lower.indexOf(lower[at]) === lower.lastIndexOf(lower[at]) ? name : `${name}${at}`
  })
}

/** Which rows Spark takes for bad depends on the columns that a query happens to read. */
function refuseBadRows(feature: string, schema: ReadContext['schema'], { types, malformed }: Survey): void {
  if (malformed) throw badRows(feature, `${malformed} has too few or too many values`)
  const misfit = schema?.find(({ type }, at) => types[at] && !fits(type, types[at].type))
  if (misfit) throw badRows(feature, `not every value of ${misfit.name} is of the type ${misfit.type}`)
}
