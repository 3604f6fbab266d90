import { confidences } from './encoding-choices'
import { WINDOWS_1250, WINDOWS_1252 } from './storage'

// Almost any bytes are valid Windows-1252, so a guess of it is checked against what Western text looks like.
// The patterns match bytes, read as Latin-1.

/** Common UTF-8 characters. An accented letter before an ellipsis or a no-break space is French, not UTF-8. */
const UTF8_CHARACTER =
  /[\xC2-\xC5][\x80-\xBF]|(?:[\xCE-\xD1\xD7-\xD9][\x80-\xBF]){2}|[\xE0-\xEF](?![\x85\xA0])[\x80-\xBF]{2}|\xF0\x9F/

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'))

const FOREIGN = anyOf(
  // Bytes that Windows-1252 leaves unused.
  /[\x81\x8D\x8F\x90\x9D]/,
  // Whole words of other bytes than ASCII: Cyrillic, Greek, Arabic, Chinese.
  /(?!(?:[\xC4\xD6\xDC\xDF\xE4\xF6\xFC\xC5\xE5\xC6\xE6\xD8\xF8]){4})(?<![\x80-\xFF])[\xA1-\xFF]{4}/,
  // Shift JIS kana.
  /(?:[\x82\x83][\x40-\xFC]){2}/,
  // A sign or a capital inside a word: Central European, DOS and Mac letters.
  /[A-Za-z][\x82-\x84\x86-\x8A\x8E\x9F\xA5\xB3\xB9\xBE\xBF][a-z]|[a-z][\x8A\x8E\x9F]/,
)

/** Central European letters, where no Western language puts the character that has the same byte. */
const CENTRAL_EUROPEAN = anyOf(
  // č and ř pass for the vowels è and ø, and so stand beside other vowels.
  /[èÈ][aeiouyáéíóúý]|È[AEIOUÁÍ]|[eáíúý]è|È[lt]|[aeiou]èk/,
  /[øØ][áíéýìùÁÍÉ]|[áíýùÁÍ][øØ]|[pP]ø[ei]|Øe[bcdhkpz]/,
  // ě, ů and ň pass for ì, ù and ò, which end a word where they occur.
  /[A-Za-z][ìù][a-zèø\x9A\x9E]|[A-Z][ÌÙ][A-Z]|zeò|[aáíý]ò|ò[aáou]/,
  // Polish ł, ą, ż and ś pass for signs.
  /[aeiouyó]³|³[aeiouyóê¹]|[£¯][aeiouóê¹][a-z¿³]|[A-Z][£¥¯][A-Z]{2}|[a-zó]¿|[\x8C\x9C][æcwrmpk]|\x8Cl/,
  // ń, ę and ć pass for ñ, ê and æ. Spanish has a vowel after each ñ.
  /[aeiouy]ñ(?:[cs]|(?![A-Za-z\xC0-\xFF]|$))|zê[b-y]|[aeiouy]æ(?![A-Za-z\xC0-\xFF]|$)|iê[dkt]/,
)

/** Letters that Windows-1250 and Windows-1252 read differently. */
const DIFFERING = /[èêìïñòõøùûæãðþÈÊÌÏÑÒÕØÙÛÆÃÐÞ]/g
/** With fewer of those, the detector's statistics are chance. */
const LEAST_DIFFERING = 8

export interface Doubt {
  kind: 'mixed' | 'foreign' | 'central'
  offset: number
}

/** The first sign that these bytes, which are not all UTF-8, are not Windows-1252 either. */
export function doubt1252(bytes: Buffer): Doubt | null {
  const text = bytes.toString('latin1')
  if (!/[\x80-\xFF]/.test(text)) return null
  const [mixed, foreign] = [text.search(UTF8_CHARACTER), text.search(FOREIGN)]
  if (mixed >= 0 && (foreign < 0 || mixed <= foreign + 1)) return { kind: 'mixed', offset: mixed }
  // Whole words of another script would match the patterns for Latin letters by chance.
  const isOtherScript = foreign >= 0 && text.charCodeAt(foreign) >= 0x80
  const central = isOtherScript ? -1 : text.search(CENTRAL_EUROPEAN)
  if (central >= 0) return { kind: 'central', offset: central }
  return foreign >= 0 ? { kind: 'foreign', offset: foreign } : null
}

/** As `doubt1252`, by the frequency of groups of letters. It is slow, and so kept for the start of a file. */
export function doubtByStatistics(bytes: Buffer): Doubt | null {
  const text = bytes.toString('latin1')
  if ((text.match(DIFFERING)?.length ?? 0) < LEAST_DIFFERING) return null
  const sure = confidences(bytes)
  const [central = 0, western = 0] = [sure.get(WINDOWS_1250), sure.get(WINDOWS_1252)]
  return central >= 20 && central >= 2 * western ? { kind: 'central', offset: text.search(DIFFERING) } : null
}
