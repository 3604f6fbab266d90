import { HEAD_BYTES, readHead } from '../../decoding/file-head'
import type { CsvLayout, RawFile } from '../../model'
import { escapeCharacter, fieldPatterns } from './csv-syntax'
import { knownNames } from './later-headers'
import { NOTE } from './notes'

const TOTALS = /^[\s"]*(?:(?:\w+ |sub)?totals?|sum)\b/im

/**
 * How many rows a small CSV file has, where none could be rejected or passed over whatever its columns' types are.
 * Null for any other file: only reading it can tell.
 */
export async function countRegularRows(file: RawFile, layout: CsvLayout): Promise<number | null> {
  const { delimiter, headers, skipLines, storage } = layout
  if (storage || file.size > HEAD_BYTES) return null
  const { text } = await readHead(file, { name: '', spec: {} })
  const body = `${text.replace(/\r+\n/g, '\n')}\n`.replace(new RegExp(`^(?:[^\\n]*\\n){0,${skipLines}}`), '')
  const { separator, field } = fieldPatterns(delimiter)
  const names = knownNames({ columns: {} }, layout).map((name) =>
    Array.from(name, escapeCharacter).join('[\\s_-]*'),
  )
  const header = new RegExp(
    `(?:^|[,;|\\t${separator}])[ "#\\uFEFF]*(?:${names.join('|')})[ "]*(?:[,;|\\t${separator}]|$)`,
    'im',
  )
  if (TOTALS.test(body) || header.test(body)) return null

  const row = new RegExp(`${field}(?:${separator}${field}){${headers.length - 1}}\\n|\\n`, 'y')
  const emptyCell = ' *(?:"\\s*" *)?'
  const empty = new RegExp(`^${emptyCell}(?:${separator}${emptyCell})*\\n$`)
  const note = new RegExp(`^(?=.*\\p{L}{4} \\p{L}{2})${field}${separator}${emptyCell}${separator}`, 'su')
  const unquoted = new RegExp(`"|(?:${separator}${emptyCell})*\\n$`, 'g')
  let rows = 0
  while (row.lastIndex < body.length) {
    const [record] = row.exec(body) ?? []
    if (record === undefined || note.test(record) || NOTE.test(record.replace(unquoted, ''))) return null
    if (!empty.test(record)) rows++
  }
  return rows
}
