import type { CsvLayout, Format, SheetChoice } from '../../model'
import { headerSettings } from '../csv/csv-format'
import { openCsv } from '../csv/csv-reader'
import { sheetCsv } from './sheet-csv'
import { sheetReader } from './sheet-reader'

export const xlsxFormat: Format<CsvLayout> = {
  maxParts: 5000,
  lineBased: false,
  plainContent: (file, { packing, workbook }) => sheetCsv(file, packing, workbook as SheetChoice),
  open: (context, batch) => sheetReader(openCsv(context, batch)),
  describe: (layout) => ({
    format: 'xlsx',
    settings: { sheet: layout.storage?.workbook?.sheet, ...headerSettings(layout) },
    sheets: layout.storage?.workbook?.sheets ?? [],
    lists: [],
  }),
}
