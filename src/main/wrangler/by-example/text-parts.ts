import { literal } from '../../duckdb/quote'
import type { Piece } from './rule'

const MAX_DELIMITERS = 8
const MAX_FIELDS = 12

/** A piece made from another. `change` mirrors the SQL to steer the search; DuckDB has the last word. */
export function derive(
  from: Piece,
  sql: string,
  words: string,
  cost: number,
  change: (value: string) => string,
): Piece {
  return { sql, words, cost: from.cost + cost, values: from.values.map(change) }
}

/** What is left of a text once it is split, trimmed or cleaned. */
export function textParts(text: Piece): Piece[] {
  const { sql, words } = text
  return [
    derive(text, `trim(${sql})`, `${words}, trimmed`, 0.6, (value) => value.replace(/^ +| +$/g, '')),
    ...delimiters(text).flatMap((delimiter) => splits(text, delimiter)),
    derive(text, `regexp_replace(${sql}, '[^0-9]', '', 'g')`, `the digits of ${words}`, 1.8, (value) =>
      value.replace(/\D/g, ''),
    ),
    firstMatch(text, '[0-9]+', 'the first number'),
    firstMatch(text, '[A-Za-z]+', 'the first run of A to Z'),
  ].filter(({ values }) => values.some(Boolean) && values.some((value, row) => value !== text.values[row]))
}

/** The text with one of its delimiters removed, or swapped for one that the wanted value has. */
export function replacements(text: Piece, wanted: string): Piece[] {
  return delimiters(text).flatMap((old) =>
    ['', ...marks(wanted)]
      .filter((mark) => mark !== old)
      .map((mark) =>
        derive(
          text,
          `replace(${text.sql}, ${literal(old)}, ${literal(mark)})`,
          `${text.words} ${mark ? `with ${named(mark)} for each` : 'without any'} ${named(old)}`,
          1.7,
          (value) => value.split(old).join(mark),
        ),
      ),
  )
}

function marks(text: string): string[] {
  return [...new Set(text.match(/[^\p{L}\p{M}\p{N}]/gu))].slice(0, MAX_DELIMITERS)
}

function delimiters({ values }: Piece): string[] {
  const text = values.join('')
  return [...new Set(text.match(/ [-|/] |[,;:] /g)), ...marks(text)]
}

function named(delimiter: string): string {
  return delimiter === ' ' ? 'space' : `“${delimiter}”`
}

function splits(text: Piece, delimiter: string): Piece[] {
  const { sql, words, values } = text
  const mark = literal(delimiter)
  const count = Math.min(MAX_FIELDS, Math.max(...values.map((value) => value.split(delimiter).length)))
  const field = (position: number, which: string, cost: number): Piece =>
    derive(
      text,
      `split_part(${sql}, ${mark}, ${position})`,
      `${which} of ${words} split at ${named(delimiter)}`,
      cost,
      (value) => value.split(delimiter).at(position > 0 ? position - 1 : position) ?? '',
    )
  const pattern = delimiter.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
  const extract = (regex: string, which: string): Piece =>
    derive(
      text,
      `regexp_extract(${sql}, ${literal(regex)}, 1)`,
      `${words} ${which} ${named(delimiter)}`,
      1.5,
      (value) => new RegExp(regex).exec(value)?.[1] ?? '',
    )
  return [
    field(1, 'the first part', 1),
    field(-1, 'the last part', 1.1),
    ...Array.from({ length: count - 1 }, (_, index) => field(index + 2, `part ${index + 2}`, 1.2)),
    field(-2, 'the last part but one', 1.6),
    extract(`${pattern}(.*)`, 'after the first'),
    extract(`(.*)${pattern}`, 'before the last'),
  ]
}

function firstMatch(text: Piece, regex: string, what: string): Piece {
  return derive(
    text,
    `regexp_extract(${text.sql}, ${literal(regex)}, 0)`,
    `${what} in ${text.words}`,
    1.7,
    (value) => new RegExp(regex).exec(value)?.[0] ?? '',
  )
}
