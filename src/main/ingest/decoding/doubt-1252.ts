// Almost any bytes are valid Windows-1252, so a guess of it is checked against what Western text looks like.
// The patterns match bytes, read as Latin-1.

/** Common UTF-8 characters. An accented letter before an ellipsis or a no-break space is French, not UTF-8. */
const UTF8_CHARACTER =
  /[\xC2-\xC5][\x80-\xBF]|(?:[\xCE-\xD1\xD7-\xD9][\x80-\xBF]){2}|[\xE0-\xEF](?![\x85\xA0])[\x80-\xBF]{2}|\xF0\x9F/

const FOREIGN = new RegExp(
  [
    // Bytes that Windows-1252 leaves unused.
    /[\x81\x8D\x8F\x90\x9D]/,
    // Whole words of other bytes than ASCII: Cyrillic, Greek, Arabic, Chinese.
    /(?!(?:[\xC4\xD6\xDC\xDF\xE4\xF6\xFC\xC5\xE5\xC6\xE6\xD8\xF8]){4})(?<![\x80-\xFF])[\xA1-\xFF]{4}/,
    // Shift JIS kana.
    /(?:[\x82\x83][\x40-\xFC]){2}/,
    // A sign or a capital inside a word: Central European, DOS and Mac letters.
    /[A-Za-z][\x82-\x84\x86-\x8A\x8E\x9F\xA5\xB3\xB9\xBE\xBF][a-z]|[a-z][\x8A\x8E\x9F]/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
)

export interface Doubt {
  kind: 'mixed' | 'foreign'
  offset: number
}

/** The first sign that these bytes, which are not all UTF-8, are not Windows-1252 either. */
export function doubt1252(bytes: Buffer): Doubt | null {
  const text = bytes.toString('latin1')
  if (!/[\x80-\xFF]/.test(text)) return null
  const [mixed, foreign] = [text.search(UTF8_CHARACTER), text.search(FOREIGN)]
  if (mixed >= 0 && (foreign < 0 || mixed <= foreign + 1)) return { kind: 'mixed', offset: mixed }
  return foreign >= 0 ? { kind: 'foreign', offset: foreign } : null
}
