import type { ImportSettings } from '@shared/contract/import'
import { plainText } from '../../decoding/plain-copy'
import { UTF8 } from '../../decoding/storage'
import type { CsvLayout, Format } from '../../model'
import { openCsv } from './csv-reader'

export const csvFormat: Format<CsvLayout> = {
  maxParts: 5000,
  lineBased: true,
  plainContent: (file, storage, source) => plainText(file, storage, source, 'csv'),
  open: openCsv,
  describe: (layout) => ({
    format: 'csv',
    settings: {
      encoding: layout.storage?.encoding ?? UTF8,
      delimiter: layout.delimiter,
      ...headerSettings(layout),
    },
    sheets: [],
    lists: [],
  }),
}

/** The rarer settings are given only where they were needed. */
export function headerSettings({ headerLine, headerRows, fewestValues }: CsvLayout): ImportSettings {
  return {
    header_line: headerLine,
    ...(headerRows > 1 && { header_rows: headerRows }),
    ...(fewestValues !== undefined && { short_rows: 'fill' }),
  }
}
