import { plainText } from '../../decoding/plain-copy'
import { UTF8 } from '../../decoding/storage'
import type { CsvLayout, Format } from '../../model'
import { openCsv } from './csv-reader'

export const csvFormat: Format<CsvLayout> = {
  maxParts: 5000,
  lineBased: true,
  plainContent: (file, storage, source) => plainText(file, storage, source, 'csv'),
  open: openCsv,
  describe: ({ delimiter, headerLine, storage }) => ({
    format: 'csv',
    settings: { encoding: storage?.encoding ?? UTF8, delimiter, header_line: headerLine },
    sheets: [],
    lists: [],
  }),
}
