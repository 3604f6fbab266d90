import path from 'node:path'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { identifier, literal } from '../../duckdb/quote'
import { convert, convertWritten, duckdbType, isFilled, misfitReason } from '../values/column-types'
import { byPart, declaredColumns, feedsOf, hasWitnesses, type TypedColumn } from '../columns/column-cells'
import { lookUp } from '../../duckdb/look-up'
import { extraFields } from '../columns/match-columns'
import type { Notation } from '../values/notation'
import { type Cell, OPEN_QUOTE, type Part, type ReadContext, type Reader } from '../model'
import { assertSettled, type Survey, surveyValues } from '../columns/survey'
import { provesComma } from '../values/written-numbers'

/** What to make of a batch: the declared columns, then `extras`, then the metadata. */
export interface RowRequest {
  parts: readonly Part[]
  extras: readonly TypedColumn[]
  /** By part, where the batch has been surveyed already. Their problems are then the caller's concern. */
  surveys?: readonly Survey[]
  /** ISO 8601, in UTC. */
  loadDate: string
}

export interface PartCounts {
  rows: number
  rejected: number
  /** Whether a rejected row could yet be completed by a later line. */
  openQuote: boolean
  firstRejected: { line: number | null; reason: string } | null
}

export interface StagedRows {
  loaded: string
  /** `file`, `line`, `text` and `reason`. */
  rejected: string
  /** By part. One with no rows at all is absent. */
  counts: Map<number, PartCounts>
  /** By part. Absent where none was given and every value was plain. */
  surveys?: readonly Survey[]
}

/** New lines that are not plain may change how a file's earlier ones are read, which the caller must settle. */
export class NeedsSurvey extends Error {}

const NOT_PLAIN = 'A value is not in its plain form'

/** A SELECT with the bronze table's columns and no rows. */
export function emptyRowsSql(spec: SourceSpec, extras: readonly TypedColumn[]): string {
  const columns = [...declaredColumns(spec), ...extras].map(
    ({ name, type }) => `NULL::${duckdbType(type)} AS ${identifier(name)}`,
  )
  return `SELECT ${[...columns, ...metadataSql(null, () => 'NULL::VARCHAR', 'NULL')].join(', ')} LIMIT 0`
}

/** Streams clean files straight through, and fails at the first value that is not plain. */
export function quickRowsSql(spec: SourceSpec, reader: Reader, request: RowRequest): string | null {
  const values = reader.quick && plainValues(spec, reader, request, reader.quickCells)
  if (!values) return null
  if (reader.quickPositions) {
    const numbered = `(SELECT ${['part', 'position', ...values].join(', ')} FROM (${reader.quick}))`
    return bronzeSql(spec, request, numbered, 'position')
  }
  const rows = `SELECT ${['part', ...values].join(', ')}, row_number() OVER () AS place FROM (${reader.quick}) ${witnessCheck(spec, reader)}`
  return request.parts.length === 1
    ? bronzeSql(spec, request, `(${rows})`, 'place')
    : `${bronzeSql(spec, request, `(${rows})`, 'place - min(place) OVER (PARTITION BY part) + 1')} ORDER BY place`
}

/** Sorts every row of a batch into loaded or rejected, in a temporary table of the connection. */
export async function stageRows(
  context: ReadContext,
  reader: Reader,
  request: RowRequest,
): Promise<StagedRows> {
  const { connection, spec } = context
  let { surveys } = request
  if (!(await stagePlainly(context, reader, request))) {
    if (!surveys && request.parts.some(({ start }) => start > 0)) throw new NeedsSurvey()
    if (!surveys) assertSettled((surveys = await surveyValues(context, reader, request.parts)))
    await stageAsWritten(context, reader, request, surveys)
  }
  const counts = await connection.rows<PartCounts & { part: number }>(`
    SELECT part::INTEGER AS part, (count(*) - count(reason))::DOUBLE AS "rows", count(reason)::DOUBLE AS rejected,
      coalesce(bool_or(reason = ${literal(OPEN_QUOTE)}), false) AS openQuote,
      arg_min({line: line::DOUBLE, reason: reason}, position) FILTER (reason IS NOT NULL) AS firstRejected
    FROM staged GROUP BY part`)
  const place = 'row_number() OVER (PARTITION BY part ORDER BY position)'
  return {
    loaded: `${bronzeSql(spec, request, 'staged WHERE reason IS NULL', place)} ORDER BY staged.part, staged.position`,
    rejected: `
      SELECT ${perPart(request.parts, (part) => part.file.path)} AS file, line::BIGINT AS line, text, reason
      FROM staged WHERE reason IS NOT NULL ORDER BY part, position`,
    surveys,
    counts: new Map(counts.map(({ part, ...rest }) => [part, rest])),
  }
}

/** SQL for each column, which fails at a value that is not plain. Null where plain values would be misread. */
function plainValues(
  spec: SourceSpec,
  reader: Reader,
  { extras, surveys = [] }: RowRequest,
  cells?: Reader['quickCells'],
): string[] | null {
  const notations = surveys.flatMap((survey) => [...survey.notations.values()])
  if (spec.decimal === 'comma' || notations.some(({ decimal }) => decimal === 'comma')) return null
  return feedsOf(spec, reader, extras).map((feed, index) => {
    const strict = (cell: Cell): string =>
      cell.type === feed.type
        ? cell.sql
        : `coalesce(${convert(cell, feed.type)}, CASE WHEN ${isFilled(cell)} THEN error(${literal(NOT_PLAIN)}) END)`
    const cell = cells?.get(feed.name)
    return `${cell ? `(${strict(cell)})` : byPart(feed, reader, strict)}::${duckdbType(feed.type)} AS v${index}`
  })
}

/** A WHERE that fails at a decimal comma in a column that is not loaded, as that puts 1.234 in doubt. */
function witnessCheck(spec: SourceSpec, reader: Reader): string {
  if (!hasWitnesses(spec, reader)) return ''
  const unused = [...new Set(reader.fields)].flatMap((fields) =>
    [...extraFields(spec, fields).values()].flat(),
  )
  const checks = [...new Set(unused.map(({ cell }) => provesComma(cell.sql)))]
  return checks.length > 0 ? `WHERE if(${checks.join(' OR ')}, error(${literal(NOT_PLAIN)}), true)` : ''
}

/** Gives false, having made nothing, where some value needs a closer look. */
async function stagePlainly(context: ReadContext, reader: Reader, request: RowRequest): Promise<boolean> {
  const values = plainValues(context.spec, reader, request)
  if (!values) return false
  try {
    await context.connection.run(`
      CREATE TEMP TABLE staged AS
      SELECT CASE WHEN fault IS NOT NULL THEN text END AS text, ${['part', 'position', 'line', 'fault AS reason', ...values].join(', ')}
      FROM (${await reader.careful()}) ${witnessCheck(context.spec, reader)}`)
    return true
  } catch (error) {
    if (error instanceof Error && error.message.includes(NOT_PLAIN)) return false
    throw error
  }
}

async function stageAsWritten(
  { connection, spec }: ReadContext,
  reader: Reader,
  { extras }: RowRequest,
  surveys: readonly Survey[],
): Promise<void> {
  const feeds = feedsOf(spec, reader, extras)
  const values = feeds.map((feed, index) => {
    const value = byPart<Notation>(
      feed,
      reader,
      (cell, notation) => convertWritten(cell, feed.type, notation),
      (part) => surveys[part]?.notations.get(feed.name.toLowerCase()),
    )
    return `${value}::${duckdbType(feed.type)} AS v${index}`
  })
  const misfits = feeds.map((feed, index) => {
    const reason = (cell: Cell): string =>
      cell.type === feed.type
        ? 'NULL'
        : `CASE WHEN ${isFilled(cell)} THEN ${misfitReason(feed.name, cell, feed.type)} END`
    return `CASE WHEN v${index} IS NULL THEN ${byPart(feed, reader, reason)} END`
  })
  await connection.run(`
    CREATE TEMP TABLE staged AS
    SELECT ${['part', 'position', 'line', 'reason', ...feeds.map((_, index) => `v${index}`)].join(', ')},
      CASE WHEN reason IS NOT NULL THEN text END AS text
    FROM (
      SELECT *, coalesce(${['fault', ...misfits].join(', ')}) AS reason
      FROM (SELECT ${['*', ...values].join(', ')} FROM (${await reader.careful()})))`)
}

function bronzeSql(
  spec: SourceSpec,
  { parts, extras, loadDate }: RowRequest,
  from: string,
  place: string,
): string {
  const columns = [...declaredColumns(spec), ...extras].map(
    ({ name }, index) => `v${index} AS ${identifier(name)}`,
  )
  const rowNumber = `${perPart(parts, (part) => part.rowsBefore)} + ${place}`
  const metadata = metadataSql(loadDate, (of) => pathTextSql(parts, of), rowNumber)
  return `SELECT ${[...columns, ...metadata].join(', ')} FROM ${from}`
}

function metadataSql(
  loadDate: string | null,
  fromPath: (of: (file: string) => string) => string,
  rowNumber: string,
): string[] {
  return [
    `${literal(loadDate)}::TIMESTAMP AS _load_date`,
    `${fromPath((file) => file.split('/').at(-2) ?? '')} AS _folder_name`,
    `${fromPath((file) => path.posix.basename(file))} AS _file_name`,
    `${fromPath((file) => file)} AS _source_path`,
    `(${rowNumber})::BIGINT AS _row_number`,
  ]
}

/** Text that all rows share is an ENUM, which spares the Parquet writer hashing it for each of them. */
function pathTextSql(parts: readonly Part[], of: (file: string) => string): string {
  const texts = parts.map(({ file }) => of(file.path))
  const text = lookUp(texts, 'part')
  return new Set(texts).size === 1 ? `${text}::ENUM(${text})` : `${text}::VARCHAR`
}

function perPart(parts: readonly Part[], of: (part: Part) => string | number): string {
  return lookUp(parts.map(of), 'part')
}
