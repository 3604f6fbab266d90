/** Puts `text` in place of the SQL from `start` to `end`. */
export interface SqlEdit {
  start: number
  end: number
  text: string
}

export function insertion(offset: number, text: string): SqlEdit {
  return { start: offset, end: offset, text }
}

/** Edits must not overlap. Each keeps the line breaks that it covers, so that errors keep their lines. */
export function applyEdits(sql: string, edits: readonly SqlEdit[]): string {
  return inOrder(edits).reduceRight(
    (edited, edit) => edited.slice(0, edit.start) + replacement(sql, edit) + edited.slice(edit.end),
    sql,
  )
}

/** Where an offset of the edited SQL lies in the original. One inside an edit gives that edit's start. */
export function originalOffset(sql: string, edits: readonly SqlEdit[], offset: number): number {
  let growth = 0
  for (const edit of inOrder(edits)) {
    const { length } = replacement(sql, edit)
    if (offset - growth < edit.start) break
    if (offset - growth < edit.start + length) return edit.start
    growth += length - (edit.end - edit.start)
  }
  return offset - growth
}

function inOrder(edits: readonly SqlEdit[]): SqlEdit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end)
}

function replacement(sql: string, { start, end, text }: SqlEdit): string {
  return text + sql.slice(start, end).replace(/[^\n]/g, '')
}
