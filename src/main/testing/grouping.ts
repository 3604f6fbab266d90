import { expect } from 'vitest'

/** The items under each key, in the order of the keys. */
export function sortedGroups<Item>(items: Item[], keyOf: (item: Item) => string) {
  const groups = new Map<string, Item[]>()
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item])
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1))
}

export function sum(values: number[]) {
  return values.reduce((total, value) => total + value, 0)
}

/** Matches the mean of the values that are present, or null where there is none. */
export function meanOf(values: (number | undefined)[]): unknown {
  const present = values.filter((value) => value !== undefined)
  return present.length > 0 ? expect.closeTo(sum(present) / present.length, 9) : null
}
