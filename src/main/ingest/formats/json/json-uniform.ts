import type { SourceSpec } from '@shared/pipeline/source-schema'
import { literal } from '../../../duckdb/quote'
import { isRecord } from '../../../system/is-record'
import { parseJson } from '../../../system/parse-json'
import { suitsQuickScan } from '../../files/parts'
import { withBytes } from '../../files/raw-file'
import type { Batch, Cell, JsonLayout, ReadContext, Reader } from '../../model'
import { dateAndTimeFields, matchFields } from '../field-names'
import { textsSql } from '../text-lines'
import { type JsonField, jsonFields } from './json-fields'
import { GAP, isModest, patternOf, type ScalarType, selectionOf, structureOf } from './json-pattern'

/** The example is parsed by JavaScript, and a document's rows are all in memory at once. */
const DOCUMENT_BYTES = 16 * 2 ** 20
const FIRST_LINE_BYTES = 2 ** 18

/** The first line or document of a batch. */
interface Example {
  root: unknown
  /** The pointer to its first item. Empty where it is the item itself. */
  itemPointer: string
  item: unknown
  parent?: unknown
}

/** The scalar that feeds a declared column. */
interface Scalar {
  column: string
  /** From the example's root. */
  pointer: string
  sql: string
  type: ScalarType
}

export type UniformJson = Pick<Reader, 'quick' | 'quickCells' | 'quickPositions'> & {
  fields: JsonField[][]
  isWrapped: boolean
}

/**
 * Where a program wrote every record alike, one pattern proves that all are valid and have the first one's paths,
 * and the text is then parsed only once. Null at any difference. `lines` is a SELECT of them, for JSON lines.
 */
export async function openUniformJson(
  { connection, spec }: ReadContext,
  batch: Batch<JsonLayout>,
  lines: string | null,
): Promise<UniformJson | null> {
  const { parts, layout } = batch
  if (spec.extra_columns || layout.twinKeys || !suitsQuickScan(parts)) return null
  if (!lines && parts.some(({ file }) => file.size > DOCUMENT_BYTES)) return null
  const root = await firstValue(batch)
  const example = isModest(root) && exampleOf(root, layout.records, lines !== null)
  if (!example) return null
  const structure = (value: unknown): string => JSON.stringify(structureOf(value))
  const [fields = []] = jsonFields(spec, 1, [[0, structure(example.item), structure(example.parent ?? {})]])
  const scalars = scalarsOf(spec, example, fields)
  if (!scalars?.some(({ sql }) => sql.startsWith('item'))) return null
  const types = new Map(scalars.map(({ pointer, type }) => [pointer, type]))
  if (scalars.some(({ pointer, type }) => types.get(pointer) !== type)) return null

  const texts = lines ?? `SELECT piece AS part, text FROM (${textsSql(parts.map(({ file }) => file))})`
  const pattern = literal(`${GAP}${patternOf(root, types)}${GAP}`)
  const [[uniform] = []] = await connection.tuples<[boolean]>(`
    SELECT bool_and(regexp_full_match(text, ${pattern})) AND count(DISTINCT part) = ${parts.length} FROM (${texts})`)
  if (!uniform) return null

  const selection = literal(JSON.stringify(selectionOf(root, types)))
  return {
    fields: parts.map(() => fields),
    isWrapped: example.parent !== undefined,
    quick: itemsSql(
      `SELECT part, from_json_strict(text, ${selection}) AS root FROM (${texts})`,
      example,
      scalars,
    ),
    quickCells: new Map(scalars.map((scalar, index) => [scalar.column, cellOf(scalar, index)])),
    quickPositions: !lines && example.itemPointer !== '',
  }
}

async function firstValue({ layout, parts: [first] }: Batch<JsonLayout>): Promise<unknown> {
  if (!first) return undefined
  const isLines = layout.format === 'json-lines'
  const end = Math.min(first.file.size, isLines ? FIRST_LINE_BYTES : DOCUMENT_BYTES)
  const text = (await withBytes(first.file, (read) => read(0, end))).toString().trimStart()
  return parseJson(isLines ? (text.split('\n', 1)[0] ?? '') : text)
}

function exampleOf(root: unknown, key: string | undefined, isLine: boolean): Example | null {
  if (key === undefined && Array.isArray(root))
    return !isLine && isRecord(root[0]) ? { root, itemPointer: '/0', item: root[0] } : null
  if (!isRecord(root)) return null
  if (key === undefined || !Object.hasOwn(root, key)) return { root, itemPointer: '', item: root }
  const { [key]: list, ...parent } = root
  return Array.isArray(list) && isRecord(list[0])
    ? { root, itemPointer: `/${key}/0`, item: list[0], parent }
    : null
}

/** Null where a column's best path leads to more than a scalar, or to one that only some rows have. */
function scalarsOf(spec: SourceSpec, example: Example, fields: readonly JsonField[]): Scalar[] | null {
  const scalars: Scalar[] = []
  for (const [column, declared] of Object.entries(spec.columns)) {
    if (dateAndTimeFields(column, declared, fields)) return null
    const [best] = matchFields(column, declared, fields)
    const field = fields.find((candidate) => candidate === best)
    if (!field) continue
    const isItem = field.column === 'item'
    const found = follow(isItem ? example.item : example.root, field.pointer, isItem ? 'item' : 'root')
    if (field.container || found.value === undefined) return null
    const pointer = (isItem ? example.itemPointer : '') + field.pointer
    scalars.push({ column, pointer, sql: found.sql, type: scalarType(found.value, declared.type) })
  }
  return scalars
}

/** The example's value at a pointer, and SQL for the same place in what `from_json` gives. */
function follow(start: unknown, pointer: string, from: string): { value: unknown; sql: string } {
  let [value, sql] = [start, from]
  for (const step of pointer.split('/').slice(1)) {
    sql += Array.isArray(value) ? '[1]' : `[${literal(step)}]`
    if (Array.isArray(value)) value = step === '0' ? value[0] : undefined
    else value = isRecord(value) ? value[step] : undefined
  }
  return { value, sql }
}

/** Numbers skip the detour through text only where that cannot change them. */
function scalarType(value: unknown, columnType: string): ScalarType {
  if (columnType === 'double' && typeof value === 'number') return 'DOUBLE'
  return ['long', 'timestamp'].includes(columnType) && Number.isInteger(value) ? 'BIGINT' : 'VARCHAR'
}

function cellOf({ type }: Scalar, index: number): Cell {
  if (type === 'VARCHAR') return { sql: `scalar_${index}`, type: 'string' }
  return { sql: `scalar_${index}`, type: type === 'DOUBLE' ? 'double' : 'long' }
}

function itemsSql(roots: string, { root, itemPointer }: Example, scalars: readonly Scalar[]): string {
  const list = follow(root, itemPointer.replace(/\/0$/, ''), 'root').sql
  const items = itemPointer
    ? `unnest(${list}) AS item, generate_subscripts(${list}, 1) AS position`
    : 'root AS item'
  const named = scalars.map(({ sql }, index) => `${sql} AS scalar_${index}`)
  const from = (source: string): string[] => named.filter((sql) => sql.startsWith(source))
  return `
    SELECT ${['* EXCLUDE (item)', ...from('item')].join(', ')}
    FROM (SELECT ${['part', ...from('root'), items].join(', ')} FROM (${roots}))`
}
