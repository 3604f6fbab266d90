import { DuckDBTypeId, type DuckDBType } from '@duckdb/node-api'
import { TarnError } from '@shared/errors'
import type { Connection, TypedColumn } from '../../duckdb/connection'
import type { DeltaType, TableSchema } from '../types'

type Nested = 'DECIMAL' | 'LIST' | 'ARRAY' | 'MAP' | 'STRUCT'

/** The Delta type that holds each DuckDB type's values. Null where there is none. */
const primitives: Record<Exclude<keyof typeof DuckDBTypeId, Nested>, string | null> = {
  BOOLEAN: 'boolean',
  TINYINT: 'byte',
  SMALLINT: 'short',
  INTEGER: 'integer',
  BIGINT: 'long',
  UTINYINT: 'short',
  USMALLINT: 'integer',
  UINTEGER: 'long',
  UBIGINT: 'decimal(20,0)',
  // The type of sum(integer). A value of more than 38 digits fails the write.
  HUGEINT: 'decimal(38,0)',
  UHUGEINT: 'decimal(38,0)',
  FLOAT: 'float',
  DOUBLE: 'double',
  VARCHAR: 'string',
  ENUM: 'string',
  UUID: 'string',
  TIME: 'string',
  TIME_NS: 'string',
  TIME_TZ: 'string',
  BIT: 'string',
  BLOB: 'binary',
  DATE: 'date',
  TIMESTAMP: 'timestamp',
  TIMESTAMP_S: 'timestamp',
  TIMESTAMP_MS: 'timestamp',
  TIMESTAMP_TZ: 'timestamp',
  SQLNULL: 'integer',
  TIMESTAMP_NS: null,
  INTERVAL: null,
  BIGNUM: null,
  UNION: null,
  VARIANT: null,
  GEOMETRY: null,
  INTEGER_LITERAL: null,
  STRING_LITERAL: null,
  ANY: null,
  INVALID: null,
}

const hints: Partial<Record<DuckDBTypeId, string>> = {
  [DuckDBTypeId.TIMESTAMP_NS]:
    'Cast it to TIMESTAMP, which keeps microseconds, or keep epoch_ns(…) as a number.',
  [DuckDBTypeId.INTERVAL]: 'Store its seconds with epoch(…), or cast it to VARCHAR.',
}

/** The schema that a SELECT's rows get in a table. Refuses names and types that Delta cannot hold. */
export async function schemaOf(connection: Connection, select: string): Promise<TableSchema> {
  return structOf(await selectedColumns(connection, select))
}

/** A SELECT's columns under the names that it gives them: as a subquery, DuckDB would rename duplicates. */
export async function selectedColumns(connection: Connection, select: string): Promise<TypedColumn[]> {
  const columns = await connection.columnTypes(select)
  if (!columns.some(({ name }) => /[_:]\d+$/.test(name))) return columns
  const described = await connection.tuples<[string]>(`DESCRIBE (${select}\n)`)
  return columns.map(({ name, type }, index) => ({ name: described[index]?.[0] ?? name, type }))
}

export function structOf(columns: readonly TypedColumn[], parent = ''): TableSchema {
  const taken = new Set<string>()
  const fields = columns.map(({ name, type }) => {
    const label = `${parent}${name}`
    if (name === '' || /[ ,;{}()=\n\t]/.test(name)) {
      throw new TarnError(
        `"${label}" cannot name a Delta column: Spark refuses spaces and any of , ; { } ( ) =`,
        {
          hint: 'Give it another name with AS.',
        },
      )
    }
    if (taken.has(name.toLowerCase())) {
      throw new TarnError(`Two columns are named "${label}", ignoring case.`, { hint: 'Rename one with AS.' })
    }
    taken.add(name.toLowerCase())
    return { name, type: deltaType(type, label), nullable: true, metadata: {} }
  })
  return { type: 'struct', fields }
}

function deltaType(type: DuckDBType, label: string): DeltaType {
  switch (type.typeId) {
    case DuckDBTypeId.DECIMAL:
      return `decimal(${type.width},${type.scale})`
    case DuckDBTypeId.LIST:
    case DuckDBTypeId.ARRAY:
      return { type: 'array', elementType: deltaType(type.valueType, label), containsNull: true }
    case DuckDBTypeId.MAP:
      return {
        type: 'map',
        keyType: deltaType(type.keyType, label),
        valueType: deltaType(type.valueType, label),
        valueContainsNull: true,
      }
    case DuckDBTypeId.STRUCT:
      return structOf(
        type.entryTypes.map((entry, index) => ({ name: type.entryNames[index] ?? '', type: entry })),
        `${label}.`,
      )
    default: {
      const primitive = primitives[DuckDBTypeId[type.typeId] as keyof typeof primitives]
      if (primitive) return primitive
      throw new TarnError(
        `The column "${label}" holds ${DuckDBTypeId[type.typeId]} values, which Delta cannot store.`,
        {
          hint: hints[type.typeId] ?? 'Cast it to VARCHAR.',
        },
      )
    }
  }
}
