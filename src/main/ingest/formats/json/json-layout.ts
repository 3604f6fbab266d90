import pLimit from 'p-limit'
import { TarnError } from '@shared/errors'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { parseJson } from '../../../system/parse-json'
import { NotUtf8 } from '../../decoding/decode-text'
import type { FileHead } from '../../decoding/file-head'
import { UTF8, WINDOWS_1252 } from '../../decoding/storage'
import type { JsonLayout, JsonTableChoice, LayoutSource, RawFile, Storage } from '../../model'
import { decide } from '../../readings'
import { acceptedNames } from '../field-names'
import { documentText, REWRITTEN_ROWS } from './json-document'
import { tableReadings } from './json-tables'
import { twinKeysOfLines } from './twin-keys'

interface RecordList {
  key: string
  fields: Set<string>
  characters: number
  /** Where it ends in the text that was searched. */
  end: number
}

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[{}[\]]/g

/** A whole document is held in memory while its tables are sought. */
const wholeDocuments = pLimit(1)

/** Decides from the start of a file, and from all of it where that is a document of another shape than records. */
export async function detectJson(file: RawFile, head: FileHead, source: LayoutSource): Promise<JsonLayout> {
  const { spec } = source
  const text = head.text.trimStart()
  const isNamedLines = /\.(jsonl|ndjson)$/i.test(head.name)
  const hasLines = isNamedLines ? !/^(\[\s*\{|\{\s*\n\s*")/.test(text) : isJsonLines(text, head.whole)
  const mayWrap = !isNamedLines && text.startsWith('{') && !spec.unnest
  const found = mayWrap ? wrappedRecords(text) : undefined
  const list = found && wantsRecords(spec, found) ? found : undefined

  const isOneRecord = text.startsWith('{') && (isNamedLines || (hasLines && /\n\s*\S/.test(text)))
  if (!isOneRecord && !areEvidentRecords(text, spec, list)) {
    const table = await chooseTable(file, head, source)
    const storage = { ...storageOf(head, source), table }
    if (table) return { format: 'json-document', records: REWRITTEN_ROWS, storage }
  }
  if (spec.orient !== undefined && spec.orient !== 'records') {
    throw new TarnError(`The file holds no table that is laid out as orient: ${spec.orient} says.`, {
      file: file.path,
      hint: 'Leave out orient to have it detected, or check unnest.',
    })
  }
  if (list) return { format: 'json-document', records: list.key }
  const records = spec.unnest
  return hasLines
    ? { format: 'json-lines', records, twinKeys: twinKeysOfLines(text) }
    : { format: 'json-document', records }
}

/** Spares most documents the search for a table. */
function areEvidentRecords(
  text: string,
  { unnest, orient }: Partial<SourceSpec>,
  list: RecordList | undefined,
): boolean {
  if (orient !== undefined && orient !== 'records') return false
  const isPage = /^\[\s*\{[^{}[\]]*\}\s*,\s*\[/.test(text)
  if (/^\[\s*[{\]]/.test(text)) return !isPage && !unnest?.includes('.')
  if (unnest === undefined)
    return (
      orient === 'records' ||
      (list !== undefined && list.characters >= text.length / 2 && !/:\s*\[\s*\[/.test(text.slice(list.end)))
    )
  const after = text.indexOf(JSON.stringify(unnest)) + JSON.stringify(unnest).length
  return /^\s*:\s*\[\s*[{\]]/.test(text.slice(after, after + 200))
}

function storageOf({ storage }: FileHead, { spec }: LayoutSource): Storage {
  return storage ?? { encoding: UTF8, guessed: !spec.encoding }
}

async function chooseTable(
  file: RawFile,
  head: FileHead,
  source: LayoutSource,
): Promise<JsonTableChoice | undefined> {
  const storage = storageOf(head, source)
  const wholeText = (): Promise<string> =>
    documentText(file, storage, source).catch((error: unknown) => {
      if (!(error instanceof NotUtf8)) throw error
      return documentText(file, { ...storage, encoding: WINDOWS_1252 }, source)
    })
  const readings = head.whole
    ? tableReadings(head.text, source.spec)
    : await wholeDocuments(async () => tableReadings(await wholeText(), source.spec))
  return decide(readings, {
    file: file.path,
    source: source.name,
    setting: 'unnest',
    message: (paths) => `The file holds more than one table: ${paths.join(', ')}.`,
  })
}

/** Two lines are tried, so that one damaged first line does not make the file a broken document. */
function isJsonLines(text: string, whole: boolean): boolean {
  if (!whole && !text.includes('\n')) return false
  const [first = '', second = ''] = text.split(/\s*\n/, 2)
  const isObject = (line: string): boolean =>
    /^\{.*\}\s*$/s.test(line) && !/\}\s*\{/.test(line.replace(/"(?:[^"\\]|\\.)*"/g, ''))
  return isObject(first) || (!/^\[|[{[:]$/.test(first) && isObject(second))
}

/**
 * A lone object's one array of objects. A small array whose records repeat the object's own keys
 * is a detail of one record, as `weather` is in a weather report.
 */
function wrappedRecords(text: string): RecordList | undefined {
  const keys: string[] = []
  const lists: RecordList[] = []
  let open = ''
  let listStart = 0
  let list: RecordList | undefined
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKENS)) {
    if (colon) {
      const key = String(parseJson(token.slice(0, -colon.length)))
      if (open === '{') keys.push(key)
      else if (open === '{[{') list?.fields.add(key)
    } else if (token === '{' || token === '[') {
      if (open === '' && index > 0) return undefined
      open += token
      if (open === '{[') listStart = index
      if (open === '{[{' && !list) {
        list = {
          key: keys.at(-1) ?? '',
          fields: new Set(),
          characters: text.length - listStart,
          end: text.length,
        }
        lists.push(list)
      }
    } else if (token === '}' || token === ']') {
      if (open === '{[' && list) Object.assign(list, { characters: index - listStart, end: index })
      if (open === '{[') list = undefined
      open = open.slice(0, -1)
    }
  }
  const [only] = lists
  if (!only || lists.length > 1) return undefined
  const isDetail = only.characters < text.length / 2 && keys.some((key) => only.fields.has(key))
  return isDetail ? undefined : only
}

/** Declared columns ask for the records when one names a field of theirs, and none names the array. */
function wantsRecords({ columns = {} }: Partial<SourceSpec>, { key, fields }: RecordList): boolean {
  const rootOf = (name: string): string => name.toLowerCase().replace(/[.[].*|[^\p{L}\p{N}]/gsu, '')
  const wanted = new Set(
    Object.entries(columns).flatMap(([name, column]) => acceptedNames(name, column).map(rootOf)),
  )
  const isField = (name: string): boolean => [...fields].some((field) => rootOf(field) === name)
  return (
    wanted.size === 0 || ([...wanted].some(isField) && (isField(rootOf(key)) || !wanted.has(rootOf(key))))
  )
}
