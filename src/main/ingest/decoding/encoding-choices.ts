import { analyse } from 'chardet'
import { ranked, type Reading } from '../readings'
import { decoderFor } from './encodings'
import { WINDOWS_1250, WINDOWS_1252 } from './storage'

/** What is offered, each with its close relatives under the names that the detector gives them. */
const OFFERED: [encoding: string, name: string, ...relatives: string[]][] = [
  [WINDOWS_1252, 'Western European', 'iso-8859-1'],
  [WINDOWS_1250, 'Central European', 'iso-8859-2'],
  ['iso-8859-2', 'Central European, ISO'],
  ['windows-1251', 'Cyrillic'],
  ['koi8-r', 'Russian, KOI8'],
  ['windows-1253', 'Greek', 'iso-8859-7'],
  ['windows-1254', 'Turkish', 'iso-8859-9'],
  ['windows-1255', 'Hebrew', 'iso-8859-8'],
  ['windows-1256', 'Arabic'],
  ['windows-1257', 'Baltic'],
  ['windows-874', 'Thai'],
  ['shift_jis', 'Japanese'],
  ['euc-jp', 'Japanese, EUC'],
  ['gbk', 'Simplified Chinese', 'gb18030'],
  ['big5', 'Traditional Chinese'],
  ['euc-kr', 'Korean'],
  ['macintosh', 'Old Mac'],
  ['cp850', 'DOS'],
]

const SAMPLE_BYTES = 2 ** 14
const EXAMPLE_CHARACTERS = 24

/** How sure the detector is of each encoding that Tarn offers, from 0 to 100. */
export function confidences(bytes: Buffer): Map<string, number> {
  const found = analyse(accentedLines(bytes))
  const confidenceOf = (names: string[]): number =>
    Math.max(
      0,
      ...found.filter(({ name }) => names.includes(name.toLowerCase())).map((each) => each.confidence),
    )
  return new Map(
    OFFERED.map(([encoding, , ...relatives]) => [encoding, confidenceOf([encoding, ...relatives])]),
  )
}

/**
 * The encodings that the bytes fit, the likeliest first. Each label shows the cell at `offset` as it would load,
 * as a person tells at a glance what a detector cannot. `likely` is put first if it fits.
 */
export function encodingChoices(bytes: Buffer, offset: number, likely?: string): Reading<string>[] {
  const sure = confidences(bytes)
  const sample = accentedLines(bytes)
  const cell = cellAt(bytes, offset)
  return ranked(
    OFFERED.flatMap(([encoding, name]) => {
      if (decoderFor(encoding)(sample)?.search(/[\x80-\x9F]/) !== -1) return []
      const example = decoderFor(encoding)(cell)?.trim().slice(0, EXAMPLE_CHARACTERS)
      const label = `${name} (${encoding})${example ? `: ${example}` : ''}`
      const evidence = [
        Number(encoding === likely),
        Number(encoding !== WINDOWS_1252),
        sure.get(encoding) ?? 0,
      ]
      return [{ value: encoding, answer: encoding, label, evidence }]
    }),
  )
}

/** Lines of plain ASCII say nothing of an encoding, and would drown the rest. */
function accentedLines(bytes: Buffer): Buffer {
  const lines = bytes.toString('latin1').split('\n')
  const accented = lines.filter((line) => /[\x80-\xFF]/.test(line))
  return Buffer.from([...new Set(accented)].join('\n').slice(0, SAMPLE_BYTES), 'latin1')
}

/** No encoding on offer uses these separators inside a character. */
function cellAt(bytes: Buffer, offset: number): Buffer {
  const isSeparator = (byte: number): boolean => ',;\t"\r\n'.includes(String.fromCharCode(byte))
  const length = bytes.subarray(offset + 1).findIndex(isSeparator)
  const start = bytes.subarray(0, offset).findLastIndex(isSeparator) + 1
  return bytes.subarray(start, length < 0 ? undefined : offset + 1 + length)
}
