import { plainText } from '../../decoding/plain-copy'
import { UTF8 } from '../../decoding/storage'
import type { Format, JsonLayout } from '../../model'
import { rewrittenDocument } from './json-document'
import { openJson } from './json-reader'

export function jsonFormat(format: JsonLayout['format']): Format<JsonLayout> {
  return {
    maxParts: 5000,
    lineBased: format === 'json-lines',
    plainContent: (file, storage, source) =>
      storage.table
        ? rewrittenDocument(file, storage, storage.table, source)
        : plainText(file, storage, source, format),
    open: openJson,
    describe: ({ records, storage }) => ({
      format: 'json',
      settings: { encoding: storage?.encoding ?? UTF8, unnest: records, ...storage?.table },
      sheets: [],
      lists: [],
    }),
  }
}
