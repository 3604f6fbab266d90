import { finalType, widen } from '../values/clues'

/** A column that the source does not declare. Its type is null while it has no values. */
export interface ExtraColumn {
  name: string
  type: string | null
}

/** Each column once, where and as it is first spelled, with a type that holds all of its values. */
export function mergeExtraColumns(columns: readonly ExtraColumn[]): ExtraColumn[] {
  const merged = new Map<string, ExtraColumn>()
  for (const { name, type } of columns) {
    const seen = merged.get(name.toLowerCase())
    merged.set(name.toLowerCase(), { name: seen?.name ?? name, type: widen(seen?.type ?? null, type) })
  }
  return [...merged.values()].map(({ name, type }) => ({
    name,
    type: finalType(type),
  }))
}
