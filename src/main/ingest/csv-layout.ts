import { TarnError } from '@shared/errors'
import type { CsvLayout, LayoutSource } from './layout'
import type { RawFile } from './raw-file'

const DELIMITERS = [',', '\t', ';', '|']

/** Patterns for one field, in the syntax that JavaScript and DuckDB share. They accept what `read_csv` does. */
export function fieldPatterns(delimiter: string): { separator: string; quoted: string; field: string } {
  const separator = `[${delimiter}]`
  const quoted = '(?:[^"]|"")*'
  const plain = `(?:[^" ${delimiter}\\n]| [^"${delimiter}\\n])[^${delimiter}\\n]*| ?`
  return { separator, quoted, field: `(?: ?"${quoted}" *|${plain})` }
}

/** Reads the header from the start of a file. The delimiter is the one that splits it into most columns. */
export function detectCsv(file: RawFile, head: string, whole: boolean, source: LayoutSource): CsvLayout {
  const refuse = (message: string, hint: string): TarnError =>
    new TarnError(message, { file: file.path, hint })
  const blank = /^(?:[ \t]*\r?\n)*/.exec(head)?.[0] ?? ''
  const text = (head.slice(blank.length) + (whole ? '\n' : '')).replaceAll('\r\n', '\n')
  if (/^[^\n]*\r/.test(text)) {
    throw refuse(
      'The lines end with a carriage return alone.',
      'Save the file with Windows or Unix line endings.',
    )
  }
  if (/^"?sep=."?\n/i.test(text)) throw refuse('The file begins with a sep= line.', 'Remove that line.')

  const delimiters = source.spec.delimiter ? [source.spec.delimiter] : DELIMITERS
  const candidates = delimiters.map((delimiter) => ({ delimiter, headers: splitHeader(text, delimiter) }))
  const best = candidates.reduce((a, b) => (b.headers.length > a.headers.length ? b : a))
  if (best.headers.length === 0) {
    throw refuse('The first line cannot be read as a header.', 'Check that each quote in it is closed.')
  }
  return { format: 'csv', ...best, headerLine: blank.split('\n').length }
}

function splitHeader(text: string, delimiter: string): string[] {
  const { separator, field } = fieldPatterns(delimiter)
  const next = new RegExp(`(${field})(${separator}|\\n)`, 'y')
  const headers: string[] = []
  for (let match = next.exec(text); match; match = next.exec(text)) {
    const header = (match[1] ?? '').trim()
    headers.push(/^".*"$/s.test(header) ? header.slice(1, -1).replaceAll('""', '"').trim() : header)
    if (match[2] === '\n') return headers
  }
  return []
}
