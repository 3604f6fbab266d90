export const HEADER_ROW = -1

export interface Position {
  row: number
  column: number
}

/** The cell that a key leads to in the ARIA grid pattern, or null for any other key. */
export function positionAfter(
  { key, ctrlKey, metaKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey'>,
  { row, column }: Position,
  last: Position,
  pageRows: number,
): Position | null {
  const far = ctrlKey || metaKey
  const moves: Partial<Record<string, Position>> = {
    ArrowUp: { row: far ? 0 : row - 1, column },
    ArrowDown: { row: far ? last.row : row + 1, column },
    ArrowLeft: { row, column: far ? 0 : column - 1 },
    ArrowRight: { row, column: far ? last.column : column + 1 },
    PageUp: { row: Math.max(0, row - pageRows), column },
    PageDown: { row: row + pageRows, column },
    Home: { row: far ? 0 : row, column: 0 },
    End: { row: far ? last.row : row, column: last.column },
  }
  const next = moves[key]
  return next ? within(next, last) : null
}

export function within({ row, column }: Position, last: Position): Position {
  return {
    row: Math.max(HEADER_ROW, Math.min(row, last.row)),
    column: Math.max(0, Math.min(column, last.column)),
  }
}
