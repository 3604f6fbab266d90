import type { Column, ColumnKind } from '@shared/columns'
import { TarnError } from '@shared/errors'
import { fileLiteral, identifier, identifiers } from '../../../duckdb/quote'
import type { Batch, Field, RawFile, ReadContext, Reader } from '../../model'
import { duckdbType } from '../../values/column-types'
import { declaredIn } from '../field-names'
import { inexactColumns, WIDE_DECIMAL_HINT, wideDecimalMessage } from './parquet-schema'

/** The column type that holds a Parquet column's values unchanged, or null where only text does. */
const losslessTypes: Record<ColumnKind, (type: string) => string | null> = {
  integer: (type) => (/HUGEINT|UBIGINT|BIGNUM/.test(type) ? null : 'long'),
  decimal: (type) => type.toLowerCase(),
  float: () => 'double',
  boolean: () => 'boolean',
  date: () => 'date',
  timestamp: () => 'timestamp',
  text: () => null,
  binary: () => null,
  nested: () => null,
  other: () => null,
}

/** Files of a batch may differ in their columns, so each has a SELECT of its own. */
export async function openParquet({ connection, spec }: ReadContext, { parts }: Batch): Promise<Reader> {
  const inexact = await inexactColumns(
    connection,
    parts.map(({ file }) => file.absolute),
  )
  const cellNames = new Map<string, string>()
  const fields: Field[][] = []
  const selects: string[] = []
  for (const [index, { file }] of parts.entries()) {
    const wide = inexact
      .filter((column) => column.file === file.absolute && column.fault === 'wide-decimal')
      .map(({ name }) => name)
    assertNotWanted(spec, file, wide)
    const stored = `read_parquet(${fileLiteral(file.absolute)}, hive_partitioning = false)`
    const scan = wide.length > 0 ? `(SELECT * EXCLUDE (${identifiers(wide)}) FROM ${stored})` : stored
    const cells = (await connection.columns(`FROM ${scan}`)).map((column) => {
      // Nanoseconds go on as text, so that their loss is noticed.
      const isNanos = column.type === 'TIMESTAMP_NS'
      const type = isNanos ? 'string' : (losslessTypes[column.kind](column.type) ?? 'string')
      const key = `${column.type} ${column.name}`
      const sql = cellNames.get(key) ?? `c${cellNames.size}`
      cellNames.set(key, sql)
      return {
        select: `${valueOf(column, type)} AS ${sql}`,
        field: {
          name: column.name,
          cell: { sql, type, local: column.type !== 'TIMESTAMP WITH TIME ZONE' },
          knownType: isNanos ? 'timestamp' : type,
        },
      }
    })
    fields.push(cells.map((cell) => cell.field))
    selects.push(`
      SELECT ${index} AS part, row_number() OVER () AS position, NULL::BIGINT AS line,
        to_json(tarn_row)::VARCHAR AS text, NULL::VARCHAR AS fault, ${cells.map((cell) => cell.select).join(', ')}
      FROM ${scan} AS tarn_row`)
  }
  const rows = selects.join(' UNION ALL BY NAME ')
  return { fields, quick: parts.length === 1 ? rows : null, careful: () => Promise.resolve(rows) }
}

/** A source that takes no such column can do without it. */
function assertNotWanted(spec: ReadContext['spec'], file: RawFile, wide: readonly string[]): void {
  const wanted = wide.find((name) => spec.extra_columns || declaredIn(spec.columns, [name]).length > 0)
  if (wanted === undefined) return
  throw new TarnError(wideDecimalMessage(wanted), { file: file.path, hint: WIDE_DECIMAL_HINT })
}

function valueOf(column: Column, type: string): string {
  const value = `tarn_row.${identifier(column.name)}`
  if (column.kind === 'nested') return `to_json(${value})::VARCHAR`
  if (column.type === 'TIMESTAMP WITH TIME ZONE') return `make_timestamp(epoch_us(${value}))`
  return `${value}::${duckdbType(type)}`
}
