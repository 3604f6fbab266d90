import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { JsonTableChoice, Orient } from '../../model'
import type { Reading } from '../../readings'
import { acceptedNames, looseName } from '../field-names'
import { type JsonPlace, type JsonTable, orients, SAMPLE } from './json-orients'
import { type JsonSpan, JsonText } from './json-spans'

// Finds the tables of a document, and writes one of them again as an array of objects, which is what the reader takes.

/** How many levels below the top a table is looked for. */
const DEPTH = 4
/** The rest of a document goes beside every row, so a second table may be left there only if it is small. */
const SECOND_TABLE_CHARACTERS = 2 ** 14
const CHUNK_CHARACTERS = 2 ** 18
const ORIENTS = Object.keys(orients) as Orient[]

interface Place extends JsonPlace {
  /** Its keys from the top, with dots between them. Undefined for the top itself. */
  path: string | undefined
}

interface Found extends JsonTable {
  place: Place
  orient: Orient
}

/** The document's one value. Arrays on a line each are taken together. Null for anything else. */
function topOf(text: string, spec: Partial<SourceSpec>): Place | null {
  const json = new JsonText(text)
  const [value, second] = json.roots()
  if (!value) return null
  if (!second) return { json, value, siblings: [], spec, path: undefined }
  const isRow = json.kind(value) === 'array' && json.first(value, 1).every((cell) => json.isScalar(cell))
  return isRow ? topOf(`[${[...json.roots()].map((row) => json.written(row)).join(',')}]`, spec) : null
}

/** The values inside one. An array of one value only wraps it, and one of two may be a page's facts and its rows. */
function placesIn(place: Place): Place[] {
  const { json, value, path } = place
  const children = json.first(value, SAMPLE)
  const inside = (child: JsonSpan, to: string | undefined): Place => ({
    ...place,
    value: child,
    siblings: children,
    path: to,
  })
  const named = (child: JsonSpan): Place =>
    inside(child, path === undefined ? child.key : `${path}.${child.key}`)
  if (json.kind(value) === 'object') return children.filter((child) => !json.isScalar(child)).map(named)
  const kinds = children.map((child) => json.kind(child)).join()
  if (kinds === 'object')
    return placesIn(inside(children[0] as JsonSpan, path)).concat(inside(children[0] as JsonSpan, path))
  return kinds === 'object,array' && path === undefined ? children.slice(1).map(named) : []
}

function tablesAt(place: Place, tried: readonly Orient[]): Found[] {
  return tried.flatMap((orient) => {
    const table = orients[orient](place)
    return table ? [{ ...table, place, orient }] : []
  })
}

function sizeOf({ place: { value } }: Found): number {
  return value.end - value.start
}

/** The outermost values that have the shape of a table. */
function search(place: Place, depth: number): Found[] {
  const inner = depth < DEPTH ? placesIn(place) : []
  // The names and the index of a split table would pass for two columns.
  const named = inner.flatMap((other) => tablesAt(other, ['values'])).filter(({ used }) => used.length > 1)
  if (named.length > 0) return named
  const [own] = tablesAt(place, ORIENTS).filter(({ sureness }) => sureness !== 'possible')
  const isPage = own?.orient === 'records' && inner.length > 0
  if (own && !isPage) return [own]
  const found = inner.flatMap((other) => search(other, depth + 1))
  return found.filter(
    (table, index) => found.findIndex((other) => other.used[0]?.start === table.used[0]?.start) === index,
  )
}

function placesAt(place: Place, path: string | undefined): Place[] {
  const isOnTheWay = (other: Place): boolean =>
    other.path !== place.path && `${path}.`.startsWith(`${other.path}.`)
  if (place.path === path) return [place, ...placesIn(place).filter((other) => other.path === path)]
  return placesIn(place)
    .filter(isOnTheWay)
    .flatMap((other) => placesAt(other, path))
}

/** The table that the settings name. */
function named(top: Place, { unnest, orient }: Partial<JsonTableChoice>): Found | undefined {
  const tables = placesAt(top, unnest).flatMap((place) => tablesAt(place, orient ? [orient] : ORIENTS))
  const evident = tables.find(({ sureness }) => sureness !== 'possible')
  return (
    evident ?? (orient ? tables.at(-1) : tables.find((table) => ['records', 'values'].includes(table.orient)))
  )
}

/** The tables that a document could be read as. None where it is records, or one record, as it stands. */
export function tableReadings(text: string, spec: Partial<SourceSpec>): Reading<JsonTableChoice>[] {
  try {
    const top = topOf(text, spec)
    if (!top) return []
    const found = spec.unnest === undefined ? unnamedTables(top) : [named(top, spec) ?? []].flat()
    const wanted = found.filter((table) => spec.orient !== undefined || suitsColumns(table))
    const readings = wanted.map((table) => {
      const { orient, place } = table
      const others = wanted.reduce((sum, other) => sum + (other === table ? 0 : sizeOf(other)), 0)
      const isMain = others <= SECOND_TABLE_CHARACTERS && sizeOf(table) >= 2 * others
      const answer = place.path ?? ''
      return { value: { unnest: place.path, orient }, answer, label: answer, evidence: [Number(isMain)] }
    })
    // An object with several lists of records is one record, as it is where they stand at its top.
    const isUndecided = readings.every(({ evidence }) => !evidence[0])
    return isUndecided && wanted.some(({ orient }) => orient === 'records') ? [] : readings
  } catch (error) {
    // The reader tells what is wrong with a damaged document.
    if (error instanceof SyntaxError) return []
    throw error
  }
}

function unnamedTables(top: Place): Found[] {
  const { orient } = top.spec
  const found = search(top, 0).filter(
    (table) => table.orient !== 'records' || table.place.path?.match(/\.|^1$/),
  )
  const share = found.reduce((sum, table) => sum + sizeOf(table), 0) / (top.value.end - top.value.start)
  const tables = found.filter(
    ({ sureness, place }) => sureness === 'certain' || place.path === undefined || share >= 0.5,
  )
  if (!orient) return tables
  const inThatWay = tables.flatMap(({ place }) => tablesAt(place, [orient]))
  return inThatWay.length > 0 ? inThatWay : tablesAt(top, [orient])
}

/**
 * Declared columns ask for a table when one names a column of it, and none reads the document as it stands:
 * by a path into the table, or by taking its arrays as optional text.
 */
function suitsColumns({ names, place: { json, value, path, spec } }: Found): boolean {
  const columns = Object.entries(spec.columns ?? {}).map(([name, column]) => ({
    ...column,
    spellings: acceptedNames(name, column).map(looseName),
  }))
  const own = new Set(names.map(looseName))
  const inner = path === undefined ? json.first(value, SAMPLE).map(({ key }) => key) : [path]
  const tops = [...inner, ...inner.map((name) => name.split('.')[0] ?? '')].map(looseName)
  const readsPath = (name: string): boolean =>
    !own.has(name) &&
    tops.some(
      (top) =>
        name === top ||
        (inner.map(looseName).includes(top) && /^[.[]/.test(name.slice(top.length)) && name.startsWith(top)),
    )
  const matching = columns.filter(({ spellings }) =>
    spellings.some((name) => own.has(name) || own.has(name.split('.')[0] ?? '')),
  )
  const takesArrays =
    path === undefined &&
    json.kind(value) === 'object' &&
    matching.every(({ type, required }) => type === 'string' && !required)
  return (
    columns.length === 0 ||
    (matching.length > 0 && !takesArrays && !columns.some(({ spellings }) => spellings.some(readsPath)))
  )
}

/** The document with its table as an array of objects under `key`, and all else beside that. */
export function* asRecords(
  text: string,
  choice: JsonTableChoice,
  spec: Partial<SourceSpec>,
  key: string,
): Generator<string, void> {
  const top = topOf(text, spec)
  const table = top && named(top, choice)
  if (!top || !table) throw new SyntaxError('The table is gone')
  const rest = without(top.json, top.value, table.used)
  let chunk = `${rest?.startsWith('{') ? `${rest.slice(0, -1)},` : '{'}${JSON.stringify(key)}:[`
  let separator = ''
  for (const row of table.rows()) {
    chunk += separator + row
    separator = ',\n'
    if (chunk.length < CHUNK_CHARACTERS) continue
    yield chunk
    chunk = ''
  }
  yield `${chunk}]}`
}

/** A value's text without the spans in it. Null where nothing is left. An array that wrapped them gives way to what is. */
function without(json: JsonText, value: JsonSpan, spans: readonly JsonSpan[]): string | null {
  const inside = spans.filter(({ start, end }) => start >= value.start && end <= value.end)
  if (inside.length === 0) return json.written(value)
  if (inside.some(({ start }) => start === value.start)) return null
  const kept = [...json.children(value)].flatMap((child) => {
    const text = without(json, child, inside)
    if (text === null) return []
    return json.kind(value) === 'object' ? `${JSON.stringify(child.key)}:${text}` : text
  })
  return json.kind(value) === 'object' && kept.length > 0 ? `{${kept.join(',')}}` : (kept[0] ?? null)
}
