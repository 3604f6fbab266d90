import { TarnError } from '@shared/errors'
import { countLines } from '../files/line-ends'
import type { RawFile, Storage } from '../model'
import { type Doubt, doubt1252, doubtByStatistics } from './doubt-1252'
import { encodingChoices } from './encoding-choices'
import { decoderFor } from './encodings'
import { UTF8, WINDOWS_1250, WINDOWS_1252 } from './storage'

/** Enough of the chunk before to see a pattern that a chunk's end cuts in two. */
const OVERLAP_BYTES = 8

/** A file that began as UTF-8 turned out not to be. */
export class NotUtf8 extends Error {}

/** Decodes a file's bytes, given in order and then nothing, and refuses any that would be misread. */
export function textDecoder(
  file: RawFile,
  source: string,
  { encoding = UTF8, guessed }: Storage,
): (bytes?: Buffer) => string {
  const decode = decoderFor(encoding)
  let linesBefore = 0
  let overlap = Buffer.alloc(0)
  return (bytes) => {
    if (bytes && guessed && encoding === WINDOWS_1252) {
      const seen = Buffer.concat([overlap, bytes])
      const doubt = doubt1252(seen) ?? (overlap.length === 0 ? doubtByStatistics(seen) : null)
      if (doubt) {
        const line = linesBefore + countLines(seen.subarray(overlap.length, doubt.offset)) + 1
        throw doubtful(file, source, doubt, seen, line)
      }
      linesBefore += countLines(bytes)
      overlap = seen.subarray(-OVERLAP_BYTES)
    }
    const text = decode(bytes)
    if (text !== null) return text
    if (guessed) throw new NotUtf8()
    throw new TarnError(`The file is not ${encoding} text throughout.`, {
      file: file.path,
      hint: "Check the source's encoding setting, or save the file as UTF-8.",
    })
  }
}

function doubtful(
  file: RawFile,
  source: string,
  { kind, offset }: Doubt,
  bytes: Buffer,
  line: number,
): TarnError {
  const readings = encodingChoices(bytes, offset, kind === 'central' ? WINDOWS_1250 : undefined)
  const choices = readings.map(({ answer, label }) => ({ value: answer, label }))
  const message =
    kind === 'mixed'
      ? 'The file seems to mix encodings: this line has UTF-8 text, and other text is not UTF-8.'
      : 'The file is not UTF-8, and this line does not look like Windows-1252.'
  return new TarnError(message, {
    file: file.path,
    line,
    hint: `Save all of it as UTF-8, or set the source's encoding, such as encoding: ${choices[0]?.value}.`,
    question: { source, setting: 'encoding', choices },
  })
}
