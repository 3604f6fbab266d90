import type { Column } from '@shared/columns'

/** The columns of a table, a view or a step, before an edit and after it. */
export interface Shape {
  before: Column[]
  after: Column[]
  /** From names in `before` to names in `after`. */
  renames: ReadonlyMap<string, string>
}

/** By the lower-case name under which SQL reads each. */
export type Inputs = ReadonlyMap<string, Shape>

export const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase()

export const hasColumn = (columns: readonly Column[], name: string): boolean =>
  columns.some((column) => isSame(column.name, name))

export function unchanged(columns: Column[]): Shape {
  return { before: columns, after: columns, renames: new Map() }
}

/** The names that the edit takes away, by a rename or a drop. */
export function goneNames({ before, after }: Shape): string[] {
  return before.map(({ name }) => name).filter((name) => after.every((column) => column.name !== name))
}

/** What the column is called after the edit: null if it is dropped, and `name` itself if nothing happens to it. */
export function fateOf(shape: Shape, name: string): string | null {
  const gone = goneNames(shape).find((other) => isSame(other, name))
  return gone === undefined ? name : (shape.renames.get(gone) ?? null)
}

/** The shape of a reader's result. Null unless its inputs' renames and drops explain every difference. */
export function resultShape(before: Column[], after: Column[], inputs: Inputs): Shape | null {
  const shapes = [...inputs.values()]
  const isDropped = (name: string): boolean =>
    !hasColumn(after, name) && shapes.some((shape) => fateOf(shape, name) === null)
  const pairs = shapes.flatMap(({ renames }) => [...renames])
  const includes = (text: string, part: string): boolean => text.toLowerCase().includes(part.toLowerCase())
  // A star also passes on the columns that the edit adds.
  const isAdded = (name: string): boolean =>
    !hasColumn(before, name) &&
    !pairs.some(([, to]) => isSame(to, name)) &&
    shapes.some((shape) => hasColumn(shape.after, name) && !hasColumn(shape.before, name))

  const fresh = after.filter(({ name }) => !isAdded(name) && before.every((column) => column.name !== name))
  const renames = new Map<string, string>()
  for (const name of goneNames({ before, after, renames }).filter((gone) => !isDropped(gone))) {
    // An expression without an alias is named after its text, as sum(amount) is.
    const match =
      fresh.find((column) => pairs.some(([from, to]) => isSame(name, from) && isSame(column.name, to))) ??
      fresh.find((column) => pairs.some(([from, to]) => includes(name, from) && includes(column.name, to)))
    if (!match) return null
    renames.set(name, match.name)
    fresh.splice(fresh.indexOf(match), 1)
  }
  return fresh.length === 0 ? { before, after, renames } : null
}
