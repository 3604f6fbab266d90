import type { Archive } from './archive'
import { columnNumber, type SheetRow } from './sheet-rows'
import type { Sheet } from './workbook'

/** Rows count from 1, as the sheet numbers them, and columns from 0. */
export interface Merge {
  top: number
  bottom: number
  left: number
  right: number
}

const MERGE = /<(?:\w+:)?mergeCell\s[^<>]*?ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)["']/g
/** More than any one tag that a chunk's end could cut in two. */
const OVERLAP = 200

/** Merges are listed after the cells. A search of the bytes finds them in a fraction of the time that parsing takes. */
export async function readMerges(archive: Archive, sheet: Sheet): Promise<Merge[]> {
  const merges: Merge[] = []
  let rest = ''
  for await (const chunk of archive.bytes(sheet.part)) {
    const text = rest + chunk.toString('latin1')
    let end = Math.max(0, text.length - OVERLAP)
    for (const match of text.includes('mergeCell') ? text.matchAll(MERGE) : []) {
      const [tag, left = '', top, right = '', bottom] = match
      merges.push({
        top: Number(top),
        bottom: Number(bottom),
        left: columnNumber(left) - 1,
        right: columnNumber(right) - 1,
      })
      end = Math.max(end, match.index + tag.length)
    }
    rest = text.slice(end)
  }
  return merges
}

/**
 * Gives each row, taken in order, the labels of the merged cells that reach down into it. A merged number to the
 * right of a row's own cells is an amount for the whole group, and stays in its first row so that it is summed once.
 */
export function mergeFiller(merges: readonly Merge[]): (row: SheetRow) => SheetRow {
  const byTop = new Map<number, Merge[]>()
  for (const merge of merges) {
    if (merge.bottom > merge.top && !byTop.get(merge.top)?.push(merge)) byTop.set(merge.top, [merge])
  }
  let open: (Merge & { text: string | undefined; isNumber: boolean })[] = []
  return (row) => {
    open = open.filter(({ bottom }) => bottom >= row.number)
    const firstOwn = row.cells.findIndex((cell) => cell !== undefined)
    for (const { left, text, isNumber } of open) {
      if (text !== undefined && (!isNumber || left < firstOwn)) row.cells[left] = text
    }
    for (const merge of byTop.get(row.number) ?? []) {
      const text = row.cells[merge.left]
      open.push({
        ...merge,
        text,
        isNumber: /^\W?-?\d[\d.e+-]*$/.test(text ?? '') && !/^\d{4}-\d\d-/.test(text ?? ''),
      })
    }
    return row
  }
}
