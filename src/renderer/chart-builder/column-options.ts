import type { Column } from '@shared/columns'

/** A saved chart may name a column that has since gone. It stays listed, or the menu would show another. */
export function columnOptions(
  columns: readonly Column[],
  chosen?: string,
): { value: string; label: string }[] {
  const names = new Set([...columns.map(({ name }) => name), ...(chosen ? [chosen] : [])])
  return [...names].map((name) => ({ value: name, label: name }))
}
