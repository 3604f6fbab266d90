import type { Column } from '@shared/columns'
import { dates, pickColumn } from './drafts'

const FILE_ORDER = ['_source_path', '_row_number']

export function hasFileOrder(columns: Column[]): boolean {
  return FILE_ORDER.every((name) => columns.some((column) => column.name === name))
}

/** SQL has no row order, so without these a tie for first or last could go either way. */
export function withTieBreak(chosen: string[], columns: Column[]): string[] {
  return hasFileOrder(columns) ? [...chosen, ...FILE_ORDER.filter((name) => !chosen.includes(name))] : chosen
}

/** The columns that the user chose. */
export function withoutTieBreak(order: string[]): string[] {
  const isBroken = FILE_ORDER.every((name, index) => order.at(index - FILE_ORDER.length) === name)
  return isBroken ? order.slice(0, -FILE_ORDER.length) : order
}

/** By the finest time that the rows have. */
export function defaultOrder(columns: Column[]): string[] {
  const timestamps = columns.filter(({ kind }) => kind === 'timestamp')
  const time = pickColumn(timestamps) || pickColumn(columns, null, dates)
  return withTieBreak(time ? [time] : [], columns)
}
