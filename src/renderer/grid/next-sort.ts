import type { Sort } from '@shared/contract/grid'

/** Steps a column through ascending, descending and unsorted. With `extend`, the other keys stay. */
export function nextSort(sort: readonly Sort[], column: string, extend: boolean): Sort[] {
  const kept = sort.filter((key) => extend || key.column === column)
  const current = kept.find((key) => key.column === column)
  if (!current) return [...kept, { column, descending: false }]
  if (current.descending) return kept.filter((key) => key !== current)
  return kept.map((key) => (key === current ? { column, descending: true } : key))
}
