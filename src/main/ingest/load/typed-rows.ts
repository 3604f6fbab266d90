import path from 'node:path'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { lookUp } from '../../duckdb/look-up'
import { identifier, literal } from '../../duckdb/quote'
import { byPart, cellsOfColumns, declaredColumns, unusedColumnsTellNotation } from '../columns/column-cells'
import { extraFields } from '../columns/match-columns'
import type { Survey } from '../columns/survey'
import { type Cell, OPEN_QUOTE, type Part, type ReadContext, type Reader, type TypedColumn } from '../model'
import {
  convert,
  convertWritten,
  duckdbType,
  isFilled,
  misfitReason,
  type Notation,
} from '../values/column-types'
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

export const NOT_PLAIN = 'A value is not in its plain form'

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
  const rows = `SELECT ${['part', ...values].join(', ')}, row_number() OVER () AS place FROM (${reader.quick}) ${unusedColumnsCheck(spec, reader)}`
  return request.parts.length === 1
    ? bronzeSql(spec, request, `(${rows})`, 'place')
    : `${bronzeSql(spec, request, `(${rows})`, 'place - min(place) OVER (PARTITION BY part) + 1')} ORDER BY place`
}

/** What `stagePlainly` or `stageAsWritten` has sorted into loaded and rejected. */
export async function stagedRows(
  { connection, spec }: ReadContext,
  request: RowRequest,
): Promise<StagedRows> {
  const { surveys } = request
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
  return cellsOfColumns(spec, reader, extras).map((target, index) => {
    const strict = (cell: Cell): string =>
      cell.type === target.type
        ? cell.sql
        : `coalesce(${convert(cell, target.type)}, CASE WHEN ${isFilled(cell)} THEN error(${literal(NOT_PLAIN)}) END)`
    const cell = cells?.get(target.name)
    return `${cell ? `(${strict(cell)})` : byPart(target, reader, strict)}::${duckdbType(target.type)} AS v${index}`
  })
}

/** A WHERE that fails at a decimal comma in a column that is not loaded, as that puts 1.234 in doubt. */
function unusedColumnsCheck(spec: SourceSpec, reader: Reader): string {
  if (!unusedColumnsTellNotation(spec, reader)) return ''
  const unused = [...new Set(reader.fields)].flatMap((fields) =>
    [...extraFields(spec, fields).values()].flat(),
  )
  const checks = [...new Set(unused.map(({ cell }) => provesComma(cell.sql)))]
  return checks.length > 0 ? `WHERE if(${checks.join(' OR ')}, error(${literal(NOT_PLAIN)}), true)` : ''
}

/** A statement that stages every row, and fails at a value that is not plain. Null where that would misread. */
export async function stagePlainlySql(
  { spec }: ReadContext,
  reader: Reader,
  request: RowRequest,
): Promise<string | null> {
  const values = plainValues(spec, reader, request)
  if (!values) return null
  return `
    CREATE TEMP TABLE staged AS
    SELECT CASE WHEN fault IS NOT NULL THEN text END AS text, ${['part', 'position', 'line', 'fault AS reason', ...values].join(', ')}
    FROM (${await reader.careful()}) ${unusedColumnsCheck(spec, reader)}`
}

export async function stageAsWritten(
  { connection, spec }: ReadContext,
  reader: Reader,
  { extras }: RowRequest,
  surveys: readonly Survey[],
): Promise<void> {
  const targets = cellsOfColumns(spec, reader, extras)
  const values = targets.map((target, index) => {
    const value = byPart<Notation>(
      target,
      reader,
      (cell, notation) => convertWritten(cell, target.type, notation),
      (part) => surveys[part]?.notations.get(target.name.toLowerCase()),
    )
    return `${value}::${duckdbType(target.type)} AS v${index}`
  })
  const misfits = targets.map((target, index) => {
    const reason = (cell: Cell): string =>
      cell.type === target.type
        ? 'NULL'
        : `CASE WHEN ${isFilled(cell)} THEN ${misfitReason(target.name, cell, target.type)} END`
    return `CASE WHEN v${index} IS NULL THEN ${byPart(target, reader, reason)} END`
  })
  await connection.run(`
    CREATE TEMP TABLE staged AS
    SELECT ${['part', 'position', 'line', 'reason', ...targets.map((_, index) => `v${index}`)].join(', ')},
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
