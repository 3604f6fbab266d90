import { type DuckDBType, DuckDBTypeId } from '@duckdb/node-api'
import { identifier, literal } from '../../duckdb/quote'

/**
 * SQL for the JSON `stats` of a checkpoint's add, from its `stats_parsed`, which some writers keep in their place.
 * `type` is that struct's. Whatever JSON cannot hold exactly is left out, so that it skips no file.
 */
export function statsFromParsedSql(value: string, type: DuckDBType): string {
  return `CASE WHEN ${value} IS NOT NULL THEN CAST(to_json(${jsonSafeSql(value, type)}) AS VARCHAR) END`
}

function jsonSafeSql(value: string, type: DuckDBType): string {
  switch (type.typeId) {
    case DuckDBTypeId.STRUCT: {
      const members = type.entryNames.map(
        (name) => `${literal(name)}: ${jsonSafeSql(`${value}.${identifier(name)}`, type.typeForEntry(name))}`,
      )
      return `{${members.join(', ')}}`
    }
    case DuckDBTypeId.TIMESTAMP:
    case DuckDBTypeId.TIMESTAMP_TZ:
      return `CAST(CAST(${value} AS TIMESTAMP) AS VARCHAR)`
    case DuckDBTypeId.BOOLEAN:
    case DuckDBTypeId.TINYINT:
    case DuckDBTypeId.SMALLINT:
    case DuckDBTypeId.INTEGER:
    case DuckDBTypeId.BIGINT:
    case DuckDBTypeId.DECIMAL:
    case DuckDBTypeId.DATE:
    case DuckDBTypeId.VARCHAR:
      return value
    default:
      return 'NULL'
  }
}
