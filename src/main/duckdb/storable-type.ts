import { ARRAY, type DuckDBType, DuckDBTypeId, LIST, MAP, STRUCT } from '@duckdb/node-api'

/** The same type, but with names for the fields of a tuple such as `(1, 2)`, which no table can hold unnamed. */
export function storableType(type: DuckDBType): DuckDBType {
  switch (type.typeId) {
    case DuckDBTypeId.STRUCT: {
      const fields = type.entryTypes.map(
        (field, index) => [type.entryNames[index] || `v${index + 1}`, storableType(field)] as const,
      )
      const changed = fields.some(
        ([name, field], index) => name !== type.entryNames[index] || field !== type.entryTypes[index],
      )
      return changed ? STRUCT(Object.fromEntries(fields)) : type
    }
    case DuckDBTypeId.LIST:
    case DuckDBTypeId.ARRAY: {
      const item = storableType(type.valueType)
      if (item === type.valueType) return type
      return type.typeId === DuckDBTypeId.LIST ? LIST(item) : ARRAY(item, type.length)
    }
    case DuckDBTypeId.MAP: {
      const [key, value] = [storableType(type.keyType), storableType(type.valueType)]
      return key === type.keyType && value === type.valueType ? type : MAP(key, value)
    }
    default:
      return type
  }
}
