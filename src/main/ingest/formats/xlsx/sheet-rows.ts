import { assertColumnCount } from '../../../system/limits'
import { Archive } from './archive'
import { paddedText } from './padded-numbers'
import { serialToText } from './serial-dates'
import { type NumberFormat, type Sheet, unescapeText } from './workbook'

/** A row that holds a value. Its cells are by column, with holes. */
export interface SheetRow {
  number: number
  cells: (string | undefined)[]
}

/** What it takes to turn a stored cell into text. */
export interface CellContext {
  strings: readonly string[]
  formats: readonly NumberFormat[]
  from1904: boolean
  /** Put before each number, to tell it from text. */
  numberMark: string
}

interface StoredCell {
  type: string
  style: number
  value: string
  formula: string | null
}

const LAST_ROW = 2 ** 20

/** Gives a sheet's rows a few at a time. */
export async function* sheetRows(
  archive: Archive,
  sheet: Sheet,
  context: CellContext,
): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = []
  let row: SheetRow = { number: 0, cells: [] }
  let column = 0
  let cell: StoredCell | null = null
  let element = ''
  let inGuide = false
  const chunks = archive.scan(sheet.part, () => rows.splice(0), {
    open(name, { r: place, t: type = 'n', s: style = '0' }) {
      element = name
      if (name === 'c') {
        column = place ? columnNumber(place) : column + 1
        cell = { type, style: Number(style), value: '', formula: null }
      } else if (name === 'row') {
        const number = place ? Number(place) : row.number + 1
        if (!(number > row.number && number <= LAST_ROW)) throw new Error(`row ${place} is out of place`)
        row = { number, cells: [] }
        column = 0
      } else if (name === 'f' && cell) cell.formula = ''
      else if (name === 'rPh') inGuide = true
    },
    text(text) {
      if (!cell || inGuide) return
      if (element === 'v' || element === 't') cell.value += text
      else if (element === 'f') cell.formula += text
    },
    close(name) {
      element = ''
      if (name === 'c' && cell) {
        const text = cellText(cell, context)
        cell = null
        if (text === '') return
        assertColumnCount(archive.file.path, column)
        row.cells[column - 1] = text
      } else if (name === 'row' && row.cells.length > 0) rows.push(row)
      else if (name === 'rPh') inGuide = false
    },
  })
  for await (const ready of chunks) if (ready.length > 0) yield ready
}

/** Whether any cell holds a value. It reads no further than the first that does. */
export async function hasValues(archive: Archive, sheet: Sheet): Promise<boolean> {
  let found = false
  let inValue = false
  const chunks = archive.scan(sheet.part, () => found, {
    open: (name) => (inValue = name === 'v' || name === 't'),
    text: () => (found ||= inValue),
    close: () => (inValue = false),
  })
  for await (const isFound of chunks) if (isFound) return true
  return false
}

export function columnNumber(place: string): number {
  let number = 0
  for (let at = 0; place.charCodeAt(at) >= 65; at++) number = number * 26 + (place.charCodeAt(at) & 31)
  if (number === 0) throw new Error(`a cell is named ${place}`)
  return number
}

function cellText({ type, style, value, formula }: StoredCell, context: CellContext): string {
  // Some programs save a formula without working it out. It must not pass for an empty cell.
  if (value === '') return formula !== null && type !== 'str' ? `=${formula}` : ''
  switch (type) {
    case 's': {
      const text = context.strings[Number(value)]
      if (text === undefined) throw new Error('a cell refers to text that is missing')
      return text
    }
    case 'b':
      return String(value === '1' || value === 'true')
    case 'n': {
      const number = Number(value)
      const { kind = 'number', code } = context.formats[style] ?? {}
      const text = serialToText(number, kind, context.from1904) ?? (code && paddedText(value, code))
      return text || context.numberMark + numberText(value, number)
    }
    default:
      return unescapeText(value)
  }
}

/** Excel stores 1.1 as 1.1000000000000001. This is the shortest text for the same number. */
function numberText(stored: string, number: number): string {
  return Number.isNaN(number) || /^-?\d+$/.test(stored) ? stored : String(number)
}
