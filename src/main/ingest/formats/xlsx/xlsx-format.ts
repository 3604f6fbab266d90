import type { CsvLayout, Format, SheetChoice } from '../../model'
import { openCsv } from '../csv/csv-reader'
import { sheetCsv } from './sheet-csv'
import { sheetReader } from './sheet-reader'

export const xlsxFormat: Format<CsvLayout> = {
  maxParts: 5000,
  lineBased: false,
  plainContent: (file, { packing, workbook }) => sheetCsv(file, packing, workbook as SheetChoice),
  open: (context, batch) => sheetReader(openCsv(context, batch)),
  describe: ({ headerLine, storage }) => ({
    format: 'xlsx',
    settings: { sheet: storage?.workbook?.sheet, header_line: headerLine },
    sheets: storage?.workbook?.sheets ?? [],
    lists: [],
  }),
}
