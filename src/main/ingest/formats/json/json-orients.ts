import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Orient } from '../../model'
import { cellKind, isValue } from '../csv/cell-kind'
import type { JsonSpan, JsonText } from './json-spans'

// The ways in which one JSON value can hold a table, under the names that pandas gives them:
//
//   records   [{"a": 1, "b": 2}, …]
//   values    [[1, 2], …], with any names in its first row or beside it, as "split" has them
//   list      {"a": [1, …], "b": [2, …]}
//   index     {"2024-01-15": {"a": 1, "b": 2}, …}
//   columns   {"a": {"2024-01-15": 1, …}, "b": {…}}

export interface JsonPlace {
  json: JsonText
  value: JsonSpan
  /** The other members of the object that holds it. */
  siblings: readonly JsonSpan[]
  spec: Partial<SourceSpec>
}

export interface JsonTable {
  /** What its rows are made from. The rest of the document goes beside each row. */
  used: JsonSpan[]
  /** The names in its first rows. */
  names: string[]
  /** Each as the text of an object. */
  rows(): Iterable<string>
  /**
   * How surely the value is this table. `certain`: it names its columns, or its rows have times. `likely`: it has a
   * table's shape, which a detail of one record may have too. `possible`: only if a setting says so.
   */
  sureness: 'certain' | 'likely' | 'possible'
}

/** How many children of a value are looked at. */
export const SAMPLE = 200
const NAME_KEYS = ['columns', 'column_names', 'fields', 'headers', 'header']
const WHOLE = /^-?(?:0|[1-9]\d*)$/
const DATED = /^(?:\d{4}-(?:\d\d|Q\d)|(?:19|20)\d\d[01]\d[0-3]\d(?:\d\d)?$|\d{1,4}([/.])\d{1,2}\1\d{1,4})/

/** Each gives null for a value that cannot be read in its way. */
export const orients: Record<Orient, (place: JsonPlace) => JsonTable | null> = {
  records: recordsTable,
  values: valuesTable,
  list: listTable,
  index: indexTable,
  columns: columnsTable,
}

function objectText(members: readonly (readonly [name: string, written: string])[]): string {
  return `{${members.map(([name, written]) => `${JSON.stringify(name)}:${written}`).join(',')}}`
}

function keysOf(spans: readonly JsonSpan[]): string[] {
  return spans.map(({ key }) => key)
}

function recordsTable({ json, value }: JsonPlace): JsonTable | null {
  const items = json.first(value, SAMPLE)
  if (json.kind(value) !== 'array' || (items[0] && json.kind(items[0]) !== 'object')) return null
  return {
    used: [value],
    names: [...new Set(items.flatMap((item) => keysOf(json.first(item, SAMPLE))))],
    sureness: items.length > 1 ? 'likely' : 'possible',
    *rows() {
      for (const item of json.children(value)) yield json.written(item)
    },
  }
}

function valuesTable(place: JsonPlace): JsonTable | null {
  const { json, value, siblings, spec } = place
  const [first, second] = json.first(value, 2)
  if (json.kind(value) !== 'array' || (first && json.kind(first) !== 'array')) return null
  const cells = first ? [...json.children(first)] : []
  const beside = (key: string, length: number): JsonSpan | undefined =>
    siblings.find(
      (other) =>
        other.key === key && json.kind(other) === 'array' && (!first || json.length(other) === length),
    )
  const listed = NAME_KEYS.map((key) => beside(key, cells.length)).find(Boolean)
  const index = listed && beside('index', json.length(value))
  const isHeaded =
    !listed && (spec.header_line === undefined ? namesValues(json, cells, second) : spec.header_line > 0)
  const declared = spec.header_line === 0 ? Object.keys(spec.columns ?? {}) : []
  const byPosition = declared.some((name) => /^column_\d+$/.test(name)) ? [] : declared
  const given = listed ? [...json.children(listed)] : isHeaded ? cells : []
  const names = distinct(given.length > 0 ? given.map((name) => nameOf(json, name)) : byPosition)
  const nameAt = (column: number): string => names[column] || `column_${column + 1}`
  const indexName = unusedName('index', names)
  const isGrid =
    cells.length > 1 && json.kind(cells[0] as JsonSpan) !== 'object' && value.key !== 'coordinates'
  return {
    used: [value, ...(listed ? [listed] : []), ...(index ? [index] : [])],
    names: [...(index ? [indexName] : []), ...cells.map((_, column) => nameAt(column))],
    sureness:
      listed || isHeaded ? 'certain' : isGrid && !NAME_KEYS.includes(value.key) ? 'likely' : 'possible',
    *rows() {
      const labels = index && json.children(index)
      for (const row of json.children(value)) {
        if (isHeaded && row.key === '0') continue
        const label = labels?.next().value
        const members = [...json.children(row)].map(
          (cell, column) => [nameAt(column), json.written(cell)] as const,
        )
        // What is not an array stays as it is, to be rejected or loaded like any other item.
        if (json.kind(row) !== 'array') yield json.written(row)
        else yield objectText([...(label ? [[indexName, json.written(label)] as const] : []), ...members])
      }
    },
  }
}

/** As in a CSV file, a header is text above values. */
function namesValues(json: JsonText, cells: readonly JsonSpan[], below: JsonSpan | undefined): boolean {
  const isName = (cell: JsonSpan): boolean =>
    json.kind(cell) === 'string' && !isValue(cellKind(json.plain(cell)))
  const values = below ? [...json.children(below)].filter((cell) => json.isScalar(cell)) : []
  return cells.every(isName) && values.some((cell) => isValue(cellKind(json.plain(cell))))
}

/** A column may be named by text, by an object that describes it, or by the levels of a pandas header. */
function nameOf(json: JsonText, name: JsonSpan): string {
  if (json.isScalar(name)) return json.plain(name)
  const parts = json.first(name, SAMPLE).filter((part) => json.isScalar(part))
  if (json.kind(name) === 'array')
    return parts
      .map((part) => json.plain(part))
      .join(' ')
      .trim()
  const label = ['name', 'id', 'label'].map((key) => parts.find((part) => part.key === key)).find(Boolean)
  return label ? json.plain(label) : ''
}

function distinct(names: readonly string[]): string[] {
  return names.reduce<string[]>((taken, name) => [...taken, name && unusedName(name, taken)], [])
}

function unusedName(name: string, taken: readonly string[]): string {
  let unused = name
  for (let copy = 2; taken.includes(unused); copy++) unused = `${name}_${copy}`
  return unused
}

function listTable({ json, value }: JsonPlace): JsonTable | null {
  if (json.kind(value) !== 'object') return null
  const members = [...json.children(value)].map((member) => ({
    member,
    arrays: columnArrays(json, member, 0),
  }))
  const own = members.filter(({ member, arrays }) => arrays[0] === member)
  if (own.length === 0) return null
  const length = Math.max(...own.map(({ member }) => json.length(member)))
  const taken = members.filter(
    ({ arrays }) => arrays.length > 0 && arrays.every((array) => json.length(array) === length),
  )
  const columns = taken.flatMap(({ arrays }) => arrays)
  const others = members.length - taken.length
  const names = distinct(keysOf(columns))
  const hasTimes = columns.some((column) =>
    json.first(column, 1).some((cell) => DATED.test(json.plain(cell))),
  )
  const isTable = columns.length > others && (others === 0 ? columns.length * length > 1 : length > 1)
  return {
    used: taken.map(({ member }) => member),
    names,
    sureness: !isTable ? 'possible' : hasTimes && columns.length > 1 ? 'certain' : 'likely',
    *rows() {
      const cells = columns.map((column) => json.children(column))
      for (let row = 0; row < length; row++) {
        yield objectText(
          names.map((name, column) => [name, json.written(cells[column]?.next().value as JsonSpan)]),
        )
      }
    },
  }
}

/** An array of single values, or all such arrays in a value that only groups them. */
function columnArrays(json: JsonText, value: JsonSpan, depth: number): JsonSpan[] {
  const children = json.first(value, SAMPLE)
  if (json.kind(value) === 'array' && children.every((child) => json.isScalar(child))) return [value]
  const groups =
    json.kind(value) === 'object' ||
    (children.length === 1 && json.kind(children[0] as JsonSpan) === 'object')
  if (!groups || depth > 3 || children.length === SAMPLE) return []
  const arrays = children.map((child) => columnArrays(json, child, depth + 1))
  return arrays.every((found) => found.length > 0) ? arrays.flat() : []
}

/** What keys are, if they label rows: days or times, or positions. */
function labelKind(keys: readonly string[]): 'date' | 'index' | 'key' {
  if (keys.length > 0 && keys.every((key) => DATED.test(key))) return 'date'
  return keys.length > 0 && keys.every((key) => WHOLE.test(key)) ? 'index' : 'key'
}

/** Keys are always text, so whole numbers among them are written as numbers again. */
function labelText(key: string, kind: ReturnType<typeof labelKind>): string {
  return kind === 'index' && WHOLE.test(key) ? key : JSON.stringify(key)
}

/** The first members of an object of objects, as a grid. */
function gridOf(
  json: JsonText,
  value: JsonSpan,
): { outer: JsonSpan[]; inner: JsonSpan[][]; isNested: boolean } {
  const outer = json.first(value, SAMPLE)
  const isNested = outer.every((member) => json.kind(member) === 'object')
  return { outer, inner: isNested ? outer.map((member) => json.first(member, SAMPLE)) : [], isNested }
}

/**
 * Where only names label both ways, a column is what holds one kind of value. Failing that, there are more rows than
 * columns, and failing that too, it is as pandas writes by default. Null where the objects differ in their keys.
 */
function namedOrient(json: JsonText, inner: readonly JsonSpan[][]): 'index' | 'columns' | null {
  const [first = []] = inner
  const sorted = (members: readonly JsonSpan[]): string => keysOf(members).sort().join('\n')
  const isRegular = inner.every((members) => sorted(members) === sorted(first))
  if (inner.length < 2 || first.length < 2 || !isRegular) return null
  if (inner.flat().some((cell) => !json.isScalar(cell))) return 'index'
  const mixed = (lines: readonly (readonly JsonSpan[])[], kindOf: (cell: JsonSpan) => string): number =>
    lines.filter((cells) => new Set(cells.filter((cell) => json.kind(cell) !== 'null').map(kindOf)).size > 1)
      .length / lines.length
  const across = first.map(({ key }) =>
    inner.flatMap((members) => members.filter((cell) => cell.key === key)),
  )
  const lead = (kindOf: (cell: JsonSpan) => string): number => mixed(inner, kindOf) - mixed(across, kindOf)
  const withFraction = (cell: JsonSpan): string => json.kind(cell) + /^-?\d+\./.test(json.written(cell))
  return (lead((cell) => json.kind(cell)) || lead(withFraction) || inner.length - first.length) > 0
    ? 'index'
    : 'columns'
}

function indexTable({ json, value }: JsonPlace): JsonTable | null {
  if (json.kind(value) !== 'object') return null
  const { outer, inner, isNested } = gridOf(json, value)
  const kind = labelKind(keysOf(outer))
  const own = isNested ? [...new Set(keysOf(inner.flat()))] : ['value']
  const label = unusedName(kind, own)
  const innerKind = isNested ? labelKind(own) : 'key'
  const isTable =
    kind === 'key'
      ? isNested && innerKind === 'key' && namedOrient(json, inner) === 'index'
      : kind === 'date' || (innerKind === 'key' && outer.length > (isNested ? 0 : 1))
  return {
    used: [value],
    names: [label, ...own],
    sureness: !isTable ? 'possible' : kind === 'date' ? 'certain' : 'likely',
    *rows() {
      for (const row of json.children(value)) {
        const cells = json.kind(row) === 'object' ? [...json.children(row)] : [{ ...row, key: 'value' }]
        yield objectText([
          [label, labelText(row.key, kind)],
          ...cells.map((cell) => [cell.key, json.written(cell)] as const),
        ])
      }
    },
  }
}

function columnsTable({ json, value }: JsonPlace): JsonTable | null {
  const { inner, isNested } = gridOf(json, value)
  if (json.kind(value) !== 'object' || !isNested) return null
  const columns = [...json.children(value)]
  if (columns.some((column) => json.kind(column) !== 'object')) return null
  const kind = labelKind(keysOf(inner.flat()))
  const label = unusedName(kind, keysOf(columns))
  const isTable =
    labelKind(keysOf(columns)) !== 'date' &&
    (kind !== 'key' || (labelKind(keysOf(columns)) === 'key' && namedOrient(json, inner) === 'columns'))
  return {
    used: [value],
    names: [label, ...keysOf(columns)],
    sureness: !isTable ? 'possible' : kind === 'date' ? 'certain' : 'likely',
    *rows() {
      const rows = new Map<string, [string, string][]>()
      for (const column of columns) {
        for (const cell of json.children(column)) {
          const row = rows.get(cell.key) ?? [[label, labelText(cell.key, kind)]]
          rows.set(cell.key, row)
          row.push([column.key, json.written(cell)])
        }
      }
      for (const row of rows.values()) yield objectText(row)
    },
  }
}
