import { DuckDBTypeId, type DuckDBType } from '@duckdb/node-api'
import type { ColumnKind } from '@shared/columns'
import { columnKind } from '../../duckdb/column-kind'
import { literal } from '../../duckdb/quote'

export interface JsonField {
  name: string
  /** A SQL expression. */
  value: string
  type: DuckDBType
}

const asText = (value: string): string => `CAST(${value} AS VARCHAR)`
const asString = (value: string): string => asText(`to_json(${asText(value)})`)

const encoders: Record<ColumnKind, (value: string, type: DuckDBType) => string> = {
  integer: asText,
  boolean: asText,
  // A decimal with no room for whole digits prints as ".5".
  decimal: (value) => `regexp_replace(${asText(value)}, '^(-?)\\.', '\\10.')`,
  float: (value) => `CASE WHEN isfinite(${value}) THEN ${asText(value)} WHEN isnan(${value}) THEN '"NaN"'
    WHEN ${value} > 0 THEN '"Infinity"' ELSE '"-Infinity"' END`,
  timestamp: (value) =>
    asString(`regexp_replace(${asText(value)}, '^(\\S+) ([0-9:.]+)(\\+00)?$', '\\1T\\2Z')`),
  text: (value, type) => (type.alias === 'JSON' ? asText(`json(${value})`) : asString(value)),
  date: asString,
  binary: (value) => asString(`to_base64(${value})`),
  nested: nestedJson,
  other: asString,
}

/** SQL for a JSON object as text. DuckDB's own `to_json` rounds decimals and writes a bare NaN. */
export function jsonObject(fields: JsonField[]): string {
  const members = fields.map(
    ({ name, value, type }) => `${literal(`${JSON.stringify(name)}:`)}, ${jsonValue(value, type)}`,
  )
  return `concat('{', ${members.join(", ',', ")}, '}')`
}

function jsonValue(value: string, type: DuckDBType): string {
  return `CASE WHEN ${value} IS NULL THEN 'null' ELSE ${encoders[columnKind(type.typeId)](value, type)} END`
}

function nestedJson(value: string, type: DuckDBType): string {
  switch (type.typeId) {
    case DuckDBTypeId.LIST:
    case DuckDBTypeId.ARRAY:
      return `concat('[', ${joinItems(value, jsonValue('item', type.valueType))}, ']')`
    case DuckDBTypeId.MAP: {
      const member = `concat(${asString('struct_extract_at(item, 1)')}, ':', ${jsonValue('struct_extract_at(item, 2)', type.valueType)})`
      return `concat('{', ${joinItems(`map_entries(${value})`, member)}, '}')`
    }
    case DuckDBTypeId.STRUCT:
      return jsonObject(
        type.entryTypes.map((entryType, index) => ({
          name: type.entryNames[index] || String(index + 1),
          value: `struct_extract_at(${value}, ${index + 1})`,
          type: entryType,
        })),
      )
    default:
      return asString(value)
  }
}

function joinItems(list: string, itemJson: string): string {
  return `array_to_string(list_transform(${list}, lambda item: ${itemJson}), ',')`
}
