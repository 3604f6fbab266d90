import type { Cell } from '@shared/columns'

const FORMULA = /^\s*[=+\-@]/
const NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i

/** Rows as a spreadsheet pastes them. Null is an empty cell, and what could run as a formula gets an apostrophe. */
export function toTsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => row.map(field).join('\t')).join('\n')
}

function field(cell: Cell): string {
  if (cell === null) return ''
  const text = FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell
  return /^"|[\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
