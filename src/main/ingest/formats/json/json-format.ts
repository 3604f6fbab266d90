import { plainText } from '../../decoding/plain-copy'
import { UTF8 } from '../../decoding/storage'
import type { Format, JsonLayout } from '../../model'
import { openJson } from './json-reader'

export function jsonFormat(format: JsonLayout['format']): Format<JsonLayout> {
  return {
    maxParts: 5000,
    lineBased: format === 'json-lines',
    plainContent: (file, storage, source) => plainText(file, storage, source, format),
    open: openJson,
    describe: ({ records, storage }, given) => ({
      format: 'json',
      settings: { encoding: storage?.encoding ?? UTF8, unnest: given.unnest ?? records },
      sheets: [],
      lists: [],
    }),
  }
}
