import type { Column } from '@shared/columns'
import { TarnError } from '@shared/errors'

/** Ignores case where there is no exact match, as SQL does. */
export function columnNamed(columns: readonly Column[], name: string): Column | undefined {
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
  )
}

/** As `columnNamed`, for a column that must be there. */
export function findColumn(columns: readonly Column[], name: string, owner = 'This table'): Column {
  const found = columnNamed(columns, name)
  if (found) return found
  throw new TarnError(`${owner} has no column "${name}".`, {
    hint: `Its columns are ${columns.map((column) => column.name).join(', ')}.`,
  })
}
