import type { SourceSpec } from '@shared/pipeline/source-schema'
import { parseJson } from '../../../system/parse-json'
import type { JsonLayout } from '../../model'
import { acceptedNames } from '../field-names'

interface RecordList {
  key: string
  fields: Set<string>
  characters: number
}

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[{}[\]]/g

/** Decides from the start of a file that is not named as JSON lines. */
export function detectJson(head: string, whole: boolean, spec: Partial<SourceSpec>): JsonLayout {
  const text = head.trimStart()
  const list = text.startsWith('{') && !spec.unnest ? wrappedRecords(text) : undefined
  if (list && wantsRecords(spec, list)) return { format: 'json-document', records: list.key }
  return { format: isJsonLines(text, whole) ? 'json-lines' : 'json-document' }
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
        list = { key: keys.at(-1) ?? '', fields: new Set(), characters: text.length - listStart }
        lists.push(list)
      }
    } else if (token === '}' || token === ']') {
      if (open === '{[' && list) list.characters = index - listStart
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
