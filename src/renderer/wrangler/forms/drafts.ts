import { type Column, type ColumnKind, isNumeric, isTemporal } from '@shared/columns'

/** A number or value yet to be typed. No schema accepts it, so the draft stays incomplete. */
export const UNSET = NaN

/** The columns that an operation takes, and what to call one. */
export interface Accepts {
  noun: string
  test: (kind: ColumnKind) => boolean
}

export const anything: Accepts = { noun: 'column', test: () => true }
export const numbers: Accepts = { noun: 'number column', test: isNumeric }
export const fractions: Accepts = {
  noun: 'decimal or float column',
  test: (kind) => kind === 'decimal' || kind === 'float',
}
export const dates: Accepts = { noun: 'date or timestamp column', test: isTemporal }
export const texts: Accepts = { noun: 'text column', test: (kind) => kind === 'text' }

export function kindOf(name: string | undefined, columns: Column[]): ColumnKind | undefined {
  return columns.find((column) => column.name === name)?.kind
}

/** The selected column if it suits, else the first that does. Provenance such as `_load_date` is passed over. */
export function pickColumn(columns: Column[], selected?: string | null, accepts = anything): string {
  const names = columns.filter(({ kind }) => accepts.test(kind)).map(({ name }) => name)
  return names.find((name) => name === selected) ?? names.find((name) => !name.startsWith('_')) ?? ''
}

/** Numbered if taken. DuckDB tells no two names apart by case. */
export function freeName(wanted: string, columns: { name: string }[]): string {
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()))
  let name = wanted
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted}_${number}`
  return name
}
