/** Something that uses a column which an edit renames or drops. */
export interface ColumnUse {
  /** Such as Table, Expectation or Tile. */
  kind: string
  name: string
  columns: string[]
  /** If renames are carried through. `passed-on` needs no rewriting, but its own columns change too. */
  outcome: 'rewritten' | 'passed-on' | 'left'
  /** Why it is left. */
  obstacle: string | null
}

export interface ColumnChanges {
  /** Those that the table would no longer have. */
  columns: { name: string; renamedTo: string | null }[]
  uses: ColumnUse[]
}
