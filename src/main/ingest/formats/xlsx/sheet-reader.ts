import { literal } from '../../../duckdb/quote'
import type { Field, Reader } from '../../model'
import { mapFields } from '../map-fields'

// A sheet's CSV carries two marks, both characters that XML cannot hold.

/** Stands for a line break inside a cell, so that line N of the CSV is row N of the sheet. */
export const CELL_BREAK = '\u001E'
/** Begins a number cell, which no guess about decimal commas may touch. */
export const NUMBER_MARK = '\u001F'

/** Makes a reader of a sheet's CSV give the cells as the workbook holds them. */
export function sheetReader(csv: Reader): Reader {
  const restore = (field: Field): Field => ({
    ...field,
    name: field.name.replaceAll(CELL_BREAK, ' '),
    cell: {
      ...field.cell,
      sql: unmarked(field.cell.sql),
      native: `prefix(${field.cell.sql}, ${literal(NUMBER_MARK)})`,
    },
  })
  return {
    ...csv,
    fields: mapFields(csv.fields, restore),
    careful: async () => `SELECT * REPLACE (${unmarked('text')} AS text) FROM (${await csv.careful()})`,
  }
}

function unmarked(text: string): string {
  return `replace(replace(${text}, ${literal(NUMBER_MARK)}, ''), ${literal(CELL_BREAK)}, chr(10))`
}
