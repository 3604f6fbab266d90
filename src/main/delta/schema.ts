import { z } from 'zod'
import type { Column, ColumnKind } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { identifier } from '../duckdb/quote'
import type { DeltaType, Field, TableSchema } from './types'

type ScannedType = Pick<Column, 'type' | 'kind'>

const DECIMAL = /^decimal\(\s*(\d+)\s*,\s*(\d+)\s*\)$/

const primitives = new Map<string, [string, ColumnKind]>([
  ['string', ['VARCHAR', 'text']],
  ['long', ['BIGINT', 'integer']],
  ['integer', ['INTEGER', 'integer']],
  ['short', ['SMALLINT', 'integer']],
  ['byte', ['TINYINT', 'integer']],
  ['float', ['FLOAT', 'float']],
  ['double', ['DOUBLE', 'float']],
  ['boolean', ['BOOLEAN', 'boolean']],
  ['binary', ['BLOB', 'binary']],
  ['date', ['DATE', 'date']],
  ['timestamp', ['TIMESTAMP', 'timestamp']],
  ['timestamp_ntz', ['TIMESTAMP', 'timestamp']],
  // Always null, and in no file. INTEGER is what DuckDB makes of an untyped NULL.
  ['void', ['INTEGER', 'integer']],
])

const deltaType: z.ZodType<DeltaType> = z.lazy(() =>
  z.union([
    z.string(),
    structType,
    // A user-defined type of Spark's, such as an ML vector, is stored as the type that it names.
    z.object({ type: z.literal('udt'), sqlType: deltaType }).transform(({ sqlType }) => sqlType),
    z.object({ type: z.literal('array'), elementType: deltaType, containsNull: z.boolean().default(true) }),
    z.object({
      type: z.literal('map'),
      keyType: deltaType,
      valueType: deltaType,
      valueContainsNull: z.boolean().default(true),
    }),
  ]),
)

const structType: z.ZodType<TableSchema> = z.object({
  type: z.literal('struct'),
  fields: z.array(
    z.object({
      name: z.string(),
      type: deltaType,
      nullable: z.boolean().default(true),
      metadata: z.record(z.string(), z.unknown()).default({}),
    }),
  ),
})

export function parseSchema(schemaString: string): TableSchema {
  try {
    return structType.parse(JSON.parse(schemaString))
  } catch (error) {
    throw new TarnError('The Delta log holds no valid schema for this table.', {}, { cause: error })
  }
}

/** The columns that a scan of a table with this schema gives. */
export function columnsOf(schema: TableSchema): Column[] {
  return schema.fields.map(({ name, type }) => ({
    name,
    type: sqlType(type),
    kind: typeof type === 'string' ? primitive(type).kind : 'nested',
  }))
}

/** The first type within this one that Tarn cannot read, such as `variant` or an interval. */
export function unreadableType(type: DeltaType): string | undefined {
  if (typeof type === 'string') return primitives.has(type) || DECIMAL.test(type) ? undefined : type
  if (type.type === 'array') return unreadableType(type.elementType)
  if (type.type === 'map') return unreadableType(type.keyType) ?? unreadableType(type.valueType)
  return type.fields.map((field) => unreadableType(field.type)).find(Boolean)
}

/** How a type is laid out in Parquet files, where that differs from what a scan gives. */
export interface Layout {
  nameOf(field: Field): string
  /** The SQL type of Delta's `timestamp`. */
  timestamp: 'TIMESTAMP' | 'TIMESTAMPTZ'
  /** Fields that were dropped but are still in files. DuckDB refuses a struct if it is asked for none of its fields. */
  dropped?: readonly string[]
}

const scanned: Layout = { nameOf: ({ name }) => name, timestamp: 'TIMESTAMP' }

export function sqlType(type: DeltaType, layout = scanned): string {
  if (typeof type === 'string') return type === 'timestamp' ? layout.timestamp : primitive(type).type
  if (type.type === 'array') return `${sqlType(type.elementType, layout)}[]`
  if (type.type === 'map') return `MAP(${sqlType(type.keyType, layout)}, ${sqlType(type.valueType, layout)})`
  const members = type.fields.map(
    (field) => `${identifier(layout.nameOf(field))} ${sqlType(field.type, layout)}`,
  )
  const dropped = (layout.dropped ?? []).map((name) => `${identifier(name)} VARCHAR`)
  return `STRUCT(${[...members, ...dropped].join(', ')})`
}

/** Every field of a type, at any depth. */
export function allFields(type: DeltaType): Field[] {
  if (typeof type === 'string') return []
  if (type.type === 'array') return allFields(type.elementType)
  if (type.type === 'map') return [...allFields(type.keyType), ...allFields(type.valueType)]
  return type.fields.flatMap((field) => [field, ...allFields(field.type)])
}

function primitive(name: string): ScannedType {
  const [, width, scale] = DECIMAL.exec(name) ?? []
  if (width) return { type: `DECIMAL(${width},${scale})`, kind: 'decimal' }
  const known = primitives.get(name)
  if (!known) throw new TarnError(`This table has a column of type ${name}, which Tarn cannot read.`)
  return { type: known[0], kind: known[1] }
}
