import type { RequestInput } from '@shared/contract'
import { plural } from '@shared/plural'
import { call } from '../api/call'
import { toast, toastError } from '../ui/toast-store'
import { toTsv } from './tsv'

/** Reads the cells afresh, since the grid holds only the rows on view, and those with long values cut. */
export async function copyCells(block: RequestInput<'grid.cells'>, withNames: boolean): Promise<void> {
  try {
    const rows = await call('grid.cells', block)
    await navigator.clipboard.writeText(toTsv(withNames ? [block.columns, ...rows] : rows))
    toast(`Copied ${plural(rows.length * block.columns.length, 'cell')}.`)
  } catch (error) {
    toastError(error)
  }
}
