import type { Cell } from './columns'

/** A value as the name of a bar, a row or a choice. Quotes show the spaces that tell "Tea " from "Tea". */
export function valueLabel(value: Cell | undefined): string {
  if (value === null || value === undefined) return '(null)'
  if (value === '') return '(empty)'
  return value === value.trim() ? value : `“${value}”`
}
