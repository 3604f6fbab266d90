import { grains } from '@shared/chart-spec'
import { type Column, lineageAmong } from '@shared/columns'

interface Option {
  value: string
  label: string
  foldedUnder?: string
}

/** A saved chart may name what is not on offer, such as a column that has gone. It stays listed, or the menu would show another. */
export function namedOptions(names: readonly string[], chosen?: string): Option[] {
  return [...new Set([...names, ...(chosen ? [chosen] : [])])].map((name) => ({ value: name, label: name }))
}

/** The lineage columns are listed only on request. */
export function columnOptions(columns: readonly Column[], chosen?: string): Option[] {
  const lineage = lineageAmong(columns)
  const names = columns.map(({ name }) => name)
  return namedOptions(names, chosen).map((option) =>
    lineage.includes(option.value) ? { ...option, foldedUnder: 'Show lineage columns…' } : option,
  )
}

export function capitalised<Value extends string>(
  values: readonly Value[],
): { value: Value; label: string }[] {
  return values.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) }))
}

export const grainOptions = capitalised(grains)
