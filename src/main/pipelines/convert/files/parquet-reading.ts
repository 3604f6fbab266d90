import { fileListLiteral } from '../../../duckdb/quote'
import { sparkTypeOf } from '../spark-type'
import {
  isOn,
  type ReadColumn,
  type ReadContext,
  type Reading,
  refuseOptions,
  refuseTwins,
  sourceType,
} from './model'

/** A source has one type for all narrow whole numbers, and one for both kinds of float. */
const WIDER: Record<string, string> = { tinyint: 'int', smallint: 'int', float: 'double' }

/** Without mergeSchema, Spark takes the columns of one file. */
export async function parquetReading({ files, options, schema, connection }: ReadContext): Promise<Reading> {
  refuseOptions(options)
  const read = isOn(options.mergeschema) || schema ? files : files.slice(0, 1)
  const paths = fileListLiteral(read.map((file) => file.absolute))
  const found = await connection.columnTypes(
    `FROM read_parquet(${paths}, union_by_name = true, hive_partitioning = false)`,
  )
  refuseTwins(found.map(({ name }) => name))
  const own = found.map(({ name, type: stored }): ReadColumn => {
    const type = sparkTypeOf(stored.toString(), name)
    return {
      name,
      type,
      stored: { type: sourceType(WIDER[type] ?? type) ?? 'string', header: name, required: false },
    }
  })
  const storedFor = (name: string): ReadColumn['stored'] =>
    own.find((column) => column.name.toLowerCase() === name.toLowerCase())?.stored
  return {
    columns: schema?.map((column) => ({ ...column, stored: storedFor(column.name) })) ?? own,
    settings: {},
    notes: [],
  }
}
