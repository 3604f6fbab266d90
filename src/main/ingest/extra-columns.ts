import { inferType, widen } from './column-types'
import { extraFields } from './match-columns'
import type { ReadContext, Reader } from './reader'

/** A column that the source does not declare. Its type is null while it has no values. */
export interface ExtraColumn {
  name: string
  type: string | null
}

/** The extra columns of each part, typed from all of its rows and never from a sample. */
export async function findExtraColumns(
  { connection, spec }: ReadContext,
  reader: Reader,
): Promise<ExtraColumn[][]> {
  const parts = reader.fields.map((fields) => [...extraFields(spec, fields)])
  const untyped = parts
    .flat()
    .flatMap(([, fields]) => fields.filter((field) => field.knownType === undefined))
  const cells = [...new Set(untyped.map((field) => field.cell.sql))]
  const inferred = new Map<number, (string | null)[][]>()
  if (cells.length > 0) {
    const select = (rows: string): string => `
      SELECT part::INTEGER, ${cells.map((cell) => `list(DISTINCT ${inferType(cell)})`).join(', ')}
      FROM ${rows} GROUP BY part`
    const rows = await connection.tuples<[number, ...(string | null)[][]]>(
      select(`(${await reader.careful()}) WHERE fault IS NULL`),
    )
    for (const [part, ...types] of rows) inferred.set(part, types)
  }
  return parts.map((extras, part) =>
    extras.map(([name, fields]) => ({
      name,
      type: fields
        .flatMap(({ knownType, cell }) =>
          knownType === undefined ? (inferred.get(part)?.[cells.indexOf(cell.sql)] ?? []) : [knownType],
        )
        .reduce(widen, null),
    })),
  )
}

/** Each column once, where and as it is first spelled, with a type that holds all of its values. */
export function mergeExtraColumns(columns: readonly ExtraColumn[]): ExtraColumn[] {
  const merged = new Map<string, ExtraColumn>()
  for (const { name, type } of columns) {
    const seen = merged.get(name.toLowerCase())
    merged.set(name.toLowerCase(), { name: seen?.name ?? name, type: widen(seen?.type ?? null, type) })
  }
  return [...merged.values()]
}
