import { TarnError } from '@shared/errors'
import { LIMITS } from '../../system/limits'
import { TOO_DEEP } from '../formats/json/json-depth'

// One pass over the bytes of a JSON file, before DuckDB may parse it.

/** A value that DuckDB changes if it gives its key a type that matches `lostIn`. */
export interface JsonDoubt {
  /** Empty for an item of an array. */
  key: string
  text: string
  lostIn: RegExp
  /** Completes a sentence that begins with the value. */
  loss: string
}

const [QUOTE, BACKSLASH, NEWLINE, SPACE, COMMA, COLON] = [0x22, 0x5c, 0x0a, 0x20, 0x2c, 0x3a]
/** Each is also what its curly twin gives without the bit 0x20. */
const [OPEN, CLOSE] = [0x5b, 0x5d]

/** Takes a file's bytes in order, and throws once they are nested past the limit. */
export function depthGuard(file: string): (bytes: Buffer) => void {
  let [depth, previous, inString, escaped] = [0, 0, false, false]
  return (bytes) => {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at] as number
      if (inString) {
        // No string holds a line break, so one damaged line cannot hide the next.
        inString = byte !== NEWLINE && (escaped || byte !== QUOTE)
        escaped = inString && !escaped && byte === BACKSLASH
      } else if (byte > SPACE) {
        if (byte === QUOTE) inString = true
        else if ((byte & ~SPACE) === CLOSE) depth = Math.max(0, depth - 1)
        else if ((byte & ~SPACE) === OPEN) {
          // Anywhere else, a value can only begin anew, as it does after a line that was cut short.
          depth = previous === OPEN || previous === COMMA || previous === COLON ? depth + 1 : 1
          if (depth > LIMITS.jsonDepth)
            throw new TarnError(TOO_DEEP, { file, hint: 'SQL cannot read this file.' })
        }
        previous = byte
      }
    }
  }
}

const SUSPECT =
  /(?<![\w."-])-?\d[\d.]{15,}(?=[\s,\]}])|(?<=")[^"]{0,19}:\d\d\.\d{6}0*[1-9][^"]{0,12}(?=")|(?<=")\d\d?-\d\d?-\d{2,4}(?=[" T])/g
const KEY_BEFORE = /"([^"]*)"\s*:\s*"?$/
/** Enough of the chunk before to hold a key and its value. */
const OVERLAP = 300
const MOST_DOUBTS = 200

/** Takes a file's bytes in order, and adds the first value of each key that a type could change. */
export function doubtFinder(doubts: Map<string, JsonDoubt>): (bytes: Buffer) => void {
  let rest = ''
  return (bytes) => {
    const chunk = rest + bytes.toString('latin1')
    for (const { 0: text, index } of doubts.size < MOST_DOUBTS ? chunk.matchAll(SUSPECT) : []) {
      const fault = index + text.length >= rest.length && faultOf(text)
      if (!fault) continue
      const written = KEY_BEFORE.exec(chunk.slice(Math.max(0, index - OVERLAP), index))?.[1] ?? ''
      const key = Buffer.from(written, 'latin1').toString()
      if (!doubts.has(key + fault.loss)) doubts.set(key + fault.loss, { key, text, ...fault })
    }
    rest = chunk.slice(-OVERLAP)
  }
}

function faultOf(text: string): Pick<JsonDoubt, 'lostIn' | 'loss'> | null {
  if (text.includes(':')) return { lostIn: /TIME/, loss: 'was cut to microseconds' }
  const [, first, second] = /^(\d+)-(\d+)-/.exec(text) ?? []
  if (first === undefined) return fitsDouble(text) ? null : { lostIn: /DOUBLE/, loss: 'was rounded' }
  const isPlain = /\d{4}$/.test(text) && (Number(first) > 12 || Number(second) > 12 || first === second)
  return isPlain
    ? null
    : { lostIn: /DATE|TIMESTAMP/, loss: 'was read as a date, in an order of day and month that is a guess' }
}

/** Whether a double gives the number back with every digit, in its shortest form or printed to as many. */
function fitsDouble(text: string): boolean {
  const digits = (number: string): string => number.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '')
  const [wanted, value] = [digits(text), Number(text)]
  if (wanted.length <= 15 || digits(String(value)) === wanted) return true
  return wanted.length <= 100 && digits(value.toPrecision(wanted.length)) === wanted
}
