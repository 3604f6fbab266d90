import { TarnError } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import { assertUnpackedSize, LIMITS, sizeInWords } from '../../../system/limits'
import { plainText } from '../../decoding/plain-copy'
import type { JsonTableChoice, LayoutSource, RawFile, Storage } from '../../model'
import { asRecords } from './json-tables'

/** The key under which a rewritten document holds its rows. */
export const REWRITTEN_ROWS = internalName('rows')

/** A little under the longest text that JavaScript can hold. */
const MOST_CHARACTERS = LIMITS.jsonDocumentBytes - 2 ** 20

export function documentTooLarge(file: RawFile): TarnError {
  return new TarnError(`The JSON document is larger than ${sizeInWords(LIMITS.jsonDocumentBytes)}.`, {
    file: file.path,
    hint: 'Split it, or save it with one object on each line, which has no limit.',
  })
}

export async function documentText(file: RawFile, storage: Storage, source: LayoutSource): Promise<string> {
  if (file.size > LIMITS.jsonDocumentBytes) throw documentTooLarge(file)
  let text = ''
  for await (const more of plainText(file, storage, source, 'json-document')) {
    if (text.length + more.length > MOST_CHARACTERS) throw documentTooLarge(file)
    text += more
  }
  return text.replace(/^\uFEFF/, '')
}

/** A document whose table is laid out in another way, as one that wraps an array of objects. */
export async function* rewrittenDocument(
  file: RawFile,
  storage: Storage,
  table: JsonTableChoice,
  source: LayoutSource,
): AsyncGenerator<string, void> {
  let written = 0
  try {
    for (const chunk of asRecords(
      await documentText(file, storage, source),
      table,
      source.spec,
      REWRITTEN_ROWS,
    )) {
      // Each row repeats the names of the columns, so long names multiply.
      assertUnpackedSize(file.path, file.size, (written += chunk.length))
      yield chunk
    }
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause
    throw new TarnError(
      'The file is not valid JSON.',
      { file: file.path, hint: 'It may be cut short.' },
      { cause },
    )
  }
}
