export interface DependencyOrder<Item> {
  /** Each item after those that it needs, and otherwise as given. */
  ordered: Item[]
  /** Each as a path that ends where it began. */
  cycles: Item[][]
}

export function dependencyOrder<Item>(
  items: readonly Item[],
  needs: (item: Item) => readonly Item[],
): DependencyOrder<Item> {
  const ordered = new Set<Item>()
  const cycles: Item[][] = []
  const visit = (item: Item, trail: Item[]): void => {
    if (ordered.has(item)) return
    if (trail.includes(item)) return void cycles.push([...trail.slice(trail.indexOf(item)), item])
    for (const needed of needs(item)) visit(needed, [...trail, item])
    ordered.add(item)
  }
  for (const item of items) visit(item, [])
  return { ordered: [...ordered], cycles }
}

export function describeCycle(cycle: readonly { name: string }[]): string {
  return cycle.map(({ name }) => name).join(' → ')
}
