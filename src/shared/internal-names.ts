/** Begins each name that Tarn puts beside a user's own in SQL. No column that Tarn names or loads may begin with it. */
export const INTERNAL_PREFIX = '__tarn_'

/** A name for a column, table or function of Tarn's own. It needs no quotes if `name` needs none. */
export function internalName(name: string): string {
  return `${INTERNAL_PREFIX}${name}`
}

export function isInternalName(name: string): boolean {
  return name.toLowerCase().startsWith(INTERNAL_PREFIX)
}

/** A name for a file's column: its own, less one underscore if it begins as Tarn's do. */
export function outsideInternalNames(name: string): string {
  return isInternalName(name) ? name.slice(1) : name
}
