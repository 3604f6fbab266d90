import iconv from 'iconv-lite'
import { TarnError } from '@shared/errors'
import type { RawFile, Storage } from '../model'
import { UTF8, WINDOWS_1252 } from './storage'

type Detected = Required<Pick<Storage, 'encoding' | 'guessed'>>

/** Takes a file's bytes in order, and then nothing to mark their end. Gives null at bytes that do not fit. */
export type Decode = (bytes?: Buffer) => string | null

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', UTF8],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
]

const SAMPLE_BYTES = 4096

/** A byte order mark comes before the setting, as it leaves no doubt. */
export function detectEncoding(file: RawFile, head: Buffer, whole: boolean, setting?: string): Detected {
  const start = head.toString('hex', 0, 4)
  const marked = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex))
  if (marked) return { encoding: marked[1], guessed: false }
  if (setting) return { encoding: knownEncoding(file, setting), guessed: false }
  if (head.includes(0)) return { encoding: unmarkedUtf16(file, head), guessed: false }
  const decode = decoderFor(UTF8)
  const fits = decode(head) !== null && (!whole || decode() !== null)
  return { encoding: fits ? UTF8 : WINDOWS_1252, guessed: true }
}

/** A UTF-8 byte order mark is kept, so that offsets in the text are those in the file. */
export function decoderFor(encoding: string): Decode {
  if (encoding === UTF8 || encoding === 'utf-16le') {
    const strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: encoding === UTF8 })
    return (bytes) => {
      try {
        return strict.decode(bytes, { stream: bytes !== undefined })
      } catch {
        return null
      }
    }
  }
  const decoder = iconv.getDecoder(encoding)
  const holdsAnyCharacter = /^utf/.test(encoding)
  return (bytes) => {
    const text = (bytes ? decoder.write(bytes) : decoder.end()) ?? ''
    return !holdsAnyCharacter && text.includes('\uFFFD') ? null : text
  }
}

function knownEncoding(file: RawFile, setting: string): string {
  const name = setting.toLowerCase()
  if (/^utf[-_ ]?8([-_ ](sig|bom))?$/.test(name)) return UTF8
  if (!/^(hex|base64)$/.test(name) && iconv.encodingExists(name)) return name
  throw new TarnError(`Tarn does not know the encoding ${setting}.`, {
    file: file.path,
    hint: 'Set encoding to a name such as windows-1251, shift_jis or gbk.',
  })
}

/** Digits, separators and line ends all have a zero byte in UTF-16, and all on the same side. */
function unmarkedUtf16(file: RawFile, head: Buffer): string {
  const sample = head.subarray(0, SAMPLE_BYTES)
  const zeros = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length
  const [even, odd] = [zeros(0), zeros(1)]
  const [more, fewer] = [Math.max(even, odd), Math.min(even, odd)]
  if (more > sample.length / 50 && more > fewer * 4) return odd > even ? 'utf-16le' : 'utf-16be'
  throw new TarnError('The file is not text: it holds zero bytes.', {
    file: file.path,
    hint: 'Tarn reads CSV, JSON, Parquet and xlsx. If the file is one of those, it may be damaged.',
  })
}
