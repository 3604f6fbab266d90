// JSON values as stretches of their text. JSON.parse would round long numbers and reorder keys that are numbers.

export interface JsonSpan {
  /** The key of a member, or the index of an item. */
  key: string
  start: number
  end: number
}

export type JsonKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null'

const KINDS: Record<string, JsonKind> = {
  '{': 'object',
  '[': 'array',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
}
const [QUOTE, BACKSLASH, SPACE] = [0x22, 0x5c, 0x20]
/** Each is also what its curly twin gives without the bit 0x20. */
const [OPEN, CLOSE] = [0x5b, 0x5d]
const SCALAR = /[^\s,:[\]{}"]+/y

/** Throws a SyntaxError where the punctuation is not JSON's. Numbers and words are left for DuckDB to check. */
export class JsonText {
  constructor(readonly text: string) {}

  /** The values that stand one after another at the top. */
  *roots(): Generator<JsonSpan, void> {
    for (let at = this.skipSpace(0), index = 0; at < this.text.length; index++) {
      const end = this.endOf(at)
      yield { key: String(index), start: at, end }
      at = this.skipSpace(end)
    }
  }

  /** The members of an object, or the items of an array. */
  *children(parent: JsonSpan): Generator<JsonSpan, void> {
    if (this.isScalar(parent)) return
    const isObject = this.kind(parent) === 'object'
    for (let at = this.skipSpace(parent.start + 1), index = 0; at < parent.end - 1; index++) {
      let key = String(index)
      if (isObject) {
        const keyEnd = this.endOf(at)
        key = String(JSON.parse(this.text.slice(at, keyEnd)))
        at = this.skipPast(':', keyEnd)
      }
      const end = this.endOf(at)
      yield { key, start: at, end }
      at = this.skipSpace(end) === parent.end - 1 ? parent.end : this.skipPast(',', end)
    }
  }

  /** At most `count` of a value's children. */
  first(parent: JsonSpan, count: number): JsonSpan[] {
    const taken: JsonSpan[] = []
    for (const child of this.children(parent)) if (taken.push(child) === count) break
    return taken
  }

  length(parent: JsonSpan): number {
    let count = 0
    for (const children = this.children(parent); !children.next().done;) count++
    return count
  }

  kind({ start }: JsonSpan): JsonKind {
    return KINDS[this.text.charAt(start)] ?? 'number'
  }

  isScalar(span: JsonSpan): boolean {
    return !['object', 'array'].includes(this.kind(span))
  }

  written({ start, end }: JsonSpan): string {
    return this.text.slice(start, end)
  }

  /** A string without its quotes, and any other value as it is written. */
  plain(span: JsonSpan): string {
    return this.kind(span) === 'string' ? String(JSON.parse(this.written(span))) : this.written(span)
  }

  private skipSpace(from: number): number {
    let at = from
    while (this.text.charCodeAt(at) <= SPACE) at++
    return at
  }

  private skipPast(mark: string, from: number): number {
    const at = this.skipSpace(from)
    if (this.text[at] !== mark) throw new SyntaxError(`Expected ${mark}`)
    return this.skipSpace(at + 1)
  }

  private endOf(start: number): number {
    const { text } = this
    SCALAR.lastIndex = start
    if (SCALAR.test(text)) return SCALAR.lastIndex
    for (let at = start, depth = 0; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code === QUOTE) {
        while (++at < text.length && text.charCodeAt(at) !== QUOTE)
          if (text.charCodeAt(at) === BACKSLASH) at++
      } else if ((code & ~SPACE) === OPEN) depth++
      else if ((code & ~SPACE) === CLOSE && depth > 0) depth--
      else if (depth === 0) break
      if (depth === 0 && at < text.length) return at + 1
    }
    throw new SyntaxError('A value is missing or cut short')
  }
}
