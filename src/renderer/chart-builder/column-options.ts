import type { Column } from '@shared/columns'

interface Option {
  value: string
  label: string
}

/** A saved chart may name what is not on offer, such as a column that has gone. It stays listed, or the menu would show another. */
export function namedOptions(names: readonly string[], chosen?: string): Option[] {
  return [...new Set([...names, ...(chosen ? [chosen] : [])])].map((name) => ({ value: name, label: name }))
}

export function columnOptions(columns: readonly Column[], chosen?: string): Option[] {
  return namedOptions(
    columns.map(({ name }) => name),
    chosen,
  )
}
