import stringWidth from 'string-width'
import { printable } from './printable'

/** Numbers are grouped and aligned right; null leaves a cell empty. */
type Value = string | number | null

/** A short list as aligned text, with a column for each entry of `columns`. */
export function listing<Item>(items: Item[], columns: Record<string, (item: Item) => Value>): string {
  const aligned = Object.entries(columns).map(([heading, valueOf]) => {
    const values = items.map(valueOf)
    const cells = [heading, ...values.map((value) => printable(value?.toLocaleString('en-US') ?? ''))]
    const width = cells.reduce((widest, cell) => Math.max(widest, stringWidth(cell)), 0)
    const isNumeric = values.some((value) => typeof value === 'number')
    return cells.map((cell) => {
      const padding = ' '.repeat(width - stringWidth(cell))
      return isNumeric ? padding + cell : cell + padding
    })
  })
  const line = (row: number): string => aligned.map((cells) => cells[row]).join('  ')
  return Array.from({ length: items.length + 1 }, (_, row) => line(row).trimEnd()).join('\n')
}

export function duration(ms: number | null): string {
  if (ms === null) return ''
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`
}
