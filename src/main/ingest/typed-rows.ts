import path from 'node:path'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { identifier, literal } from '../duckdb/quote'
import { convert, duckdbType, isFilled, misfitReason } from './column-types'
import { lookUp } from './look-up'
import { declaredCell, extraFields, firstPresent } from './match-columns'
import { type Cell, type Field, OPEN_QUOTE, type Part, type ReadContext, type Reader } from './reader'

export interface TypedColumn {
  name: string
  type: string
}

/** What to make of a batch: the declared columns, then `extras`, then the metadata. */
export interface RowRequest {
  parts: readonly Part[]
  extras: readonly TypedColumn[]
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
}

/** A column, and for each cell that feeds it the parts in which it does. */
interface Feed extends TypedColumn {
  cells: { cell: Cell; parts: number[] }[]
}

export function declaredColumns(spec: SourceSpec): TypedColumn[] {
  return Object.entries(spec.columns).map(([name, { type }]) => ({ name, type }))
}

/** A SELECT with the bronze table's columns and no rows. */
export function emptyRowsSql(spec: SourceSpec, extras: readonly TypedColumn[]): string {
  const columns = [...declaredColumns(spec), ...extras].map(
    ({ name, type }) => `NULL::${duckdbType(type)} AS ${identifier(name)}`,
  )
  return `SELECT ${[...columns, ...metadataSql(null, () => 'NULL', 'NULL')].join(', ')} LIMIT 0`
}

/** Streams clean files straight through, and fails at the first row that would be rejected. */
export function quickRowsSql(spec: SourceSpec, reader: Reader, request: RowRequest): string | null {
  if (!reader.quick) return null
  const values = feedsOf(spec, reader, request).map((feed) => {
    const strict = (cell: Cell): string =>
      cell.type === feed.type
        ? cell.sql
        : `coalesce(${convert(cell, feed.type)}, CASE WHEN ${isFilled(cell)} THEN error('A value does not fit') END)`
    return `${byPart(feed, request, strict)}::${duckdbType(feed.type)}`
  })
  const rows = `SELECT ${['part', ...values.map((value, index) => `${value} AS v${index}`)].join(', ')}, row_number() OVER () AS place FROM (${reader.quick})`
  return request.parts.length === 1
    ? bronzeSql(spec, request, `(${rows})`, 'place')
    : `${bronzeSql(spec, request, `(${rows})`, 'place - min(place) OVER (PARTITION BY part) + 1')} ORDER BY place`
}

/** Sorts every row of a batch into loaded or rejected, in a temporary table of the connection. */
export async function stageRows(
  { connection, spec }: ReadContext,
  reader: Reader,
  request: RowRequest,
): Promise<StagedRows> {
  const feeds = feedsOf(spec, reader, request)
  const values = feeds.map(
    (feed, index) =>
      `${byPart(feed, request, (cell) => convert(cell, feed.type))}::${duckdbType(feed.type)} AS v${index}`,
  )
  const misfits = feeds.map((feed, index) => {
    const reason = (cell: Cell): string =>
      cell.type === feed.type
        ? 'NULL'
        : `CASE WHEN ${isFilled(cell)} THEN ${misfitReason(feed.name, cell, feed.type)} END`
    return `CASE WHEN v${index} IS NULL THEN ${byPart(feed, request, reason)} END`
  })
  await connection.run(`
    CREATE TEMP TABLE staged AS
    SELECT ${['part', 'position', 'line', 'reason', ...feeds.map((_, index) => `v${index}`)].join(', ')},
      CASE WHEN reason IS NOT NULL THEN text END AS text
    FROM (
      SELECT *, coalesce(${['fault', ...misfits].join(', ')}) AS reason
      FROM (SELECT ${['*', ...values].join(', ')} FROM (${await reader.careful()})))`)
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
    counts: new Map(counts.map(({ part, ...rest }) => [part, rest])),
  }
}

function feedsOf(spec: SourceSpec, reader: Reader, { extras }: RowRequest): Feed[] {
  // The parts of a CSV batch share one list of fields, which is then matched only once.
  const groups = new Map<Field[], number[]>()
  for (const [part, fields] of reader.fields.entries()) {
    if (!groups.get(fields)?.push(part)) groups.set(fields, [part])
  }
  const feeds: Feed[] = [...declaredColumns(spec), ...extras].map((column) => ({ ...column, cells: [] }))
  for (const [fields, parts] of groups) {
    const found = new Map(
      [...(extras.length > 0 ? extraFields(spec, fields) : [])].map(([name, all]) => [
        name.toLowerCase(),
        all,
      ]),
    )
    const cells = [
      ...Object.entries(spec.columns).map(([name, column]) => declaredCell(name, column, fields)),
      ...extras.map(({ name }) => firstPresent(found.get(name.toLowerCase()) ?? [], null)),
    ]
    for (const [index, cell] of cells.entries()) {
      if (!cell) continue
      const same = feeds[index]?.cells.find((other) => other.cell.sql === cell.sql)
      if (same) same.parts.push(...parts)
      else feeds[index]?.cells.push({ cell, parts: [...parts] })
    }
  }
  return feeds
}

function byPart({ cells }: Feed, request: RowRequest, sql: (cell: Cell) => string): string {
  const [first] = cells
  if (!first) return 'NULL'
  if (first.parts.length === request.parts.length) return `(${sql(first.cell)})`
  return `(CASE ${cells.map(({ cell, parts }) => `WHEN part IN (${parts.join(', ')}) THEN ${sql(cell)}`).join(' ')} END)`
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
  const metadata = metadataSql(loadDate, (of) => perPart(parts, (part) => of(part.file.path)), rowNumber)
  return `SELECT ${[...columns, ...metadata].join(', ')} FROM ${from}`
}

function metadataSql(
  loadDate: string | null,
  fromPath: (of: (file: string) => string) => string,
  rowNumber: string,
): string[] {
  return [
    `${literal(loadDate)}::TIMESTAMP AS _load_date`,
    `${fromPath((file) => file.split('/').at(-2) ?? '')}::VARCHAR AS _folder_name`,
    `${fromPath((file) => path.posix.basename(file))}::VARCHAR AS _file_name`,
    `${fromPath((file) => file)}::VARCHAR AS _source_path`,
    `(${rowNumber})::BIGINT AS _row_number`,
  ]
}

function perPart(parts: readonly Part[], of: (part: Part) => string | number): string {
  return lookUp(parts.map(of), 'part')
}
