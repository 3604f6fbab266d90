/** Spark's inference of a CSV column's type, one value at a time. */

const WHOLE = /^[+-]?\d+\.?$/
const JAVA_DOUBLE = /^\s*[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?[dDfF]?)\s*$|^-?Inf$/
const TIME = String.raw`(?:[01]?\d|2[0-3])(?::[0-5]?\d(?::[0-5]?\d(?:\.\d*)?\s*(?:Z|UTC|GMT|[+-]\d\d?(?::?\d\d)?|[A-Z][a-z]+/\w+)?)?)?`
const TIMESTAMP = new RegExp(String.raw`^\s*(\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME})?)?)?\s*$`)
const TIME_OF_DAY = new RegExp(String.raw`^\s*T?(?=\d+:)${TIME}\s*$`)

/** The forms that Tarn's reader and Spark's take alike, so that the source itself can hold the type. */
const PLAIN: Record<string, RegExp> = {
  int: /^(0|-?[1-9]\d*)$/,
  bigint: /^(0|-?[1-9]\d*)$/,
  double: /^(?=.{1,16}$)-?(0|[1-9]\d*)(\.\d+)?$/,
  boolean: /^(true|false)$/i,
  date: /^[12]/,
  timestamp: /^[12]\d{3}-\d\d-\d\d([ T]\d\d:\d\d:\d\d(\.\d{1,6})?Z?)?$/,
}
const NUMBERS = ['int', 'bigint', 'decimal', 'double']

export class InferredType {
  private kind: string | null = null
  private digits = 0
  private plain = true
  /** Spark gives a time of day the date on which it is read. */
  hasTimeOfDay = false

  /** The patterns come from `dateFormat` and `timestampFormat`. */
  constructor(private readonly patterns: { date?: RegExp; timestamp?: RegExp } = {}) {}

  get type(): string {
    return this.kind === 'decimal' ? `decimal(${this.digits},0)` : (this.kind ?? 'string')
  }

  get isPlain(): boolean {
    return this.plain || this.type === 'string'
  }

  add(text: string): void {
    if (this.kind === 'string') return
    const kind = this.kindOf(text)
    this.plain &&= PLAIN[kind]?.test(text) === true && !(kind in this.patterns)
    if (this.kind === null || this.kind === kind) this.kind = kind
    else if (NUMBERS.includes(this.kind) && NUMBERS.includes(kind))
      this.kind = NUMBERS[Math.max(NUMBERS.indexOf(this.kind), NUMBERS.indexOf(kind))] ?? null
    else this.kind = [this.kind, kind].sort().join() === 'date,timestamp' ? 'timestamp' : 'string'
    // A long whole number among doubles loses digits, which Tarn's reader would report.
    if (this.kind === 'double' && this.digits > 15) this.plain = false
  }

  /** As in Spark, only the types that are no narrower than the column's so far are tried. */
  private kindOf(text: string): string {
    if (this.kind !== 'date' && this.kind !== 'timestamp') {
      const whole = WHOLE.test(text) && this.wholeKind(text)
      if (whole) return whole
      if (JAVA_DOUBLE.test(text)) return 'double'
    }
    const { date = /^\d{4}-\d\d-\d\d$/, timestamp } = this.patterns
    if (this.kind !== 'timestamp' && date.test(text) && (this.patterns.date || isMoment(text))) return 'date'
    if (timestamp ? timestamp.test(text) : isMoment(text)) return 'timestamp'
    if (!timestamp && TIME_OF_DAY.test(text)) {
      this.hasTimeOfDay = true
      return 'timestamp'
    }
    return /^(true|false)$/i.test(text) ? 'boolean' : 'string'
  }

  private wholeKind(text: string): string | null {
    if (text.length < 10 && !text.endsWith('.')) {
      this.digits = Math.max(this.digits, 10)
      return 'int'
    }
    const value = BigInt(text.replace(/^\+|\.$/g, ''))
    const bits = text.endsWith('.')
      ? undefined
      : [32, 64].find((each) => BigInt.asIntN(each, value) === value)
    const digits = value.toString().replace('-', '').length
    if (digits > 38) return null
    this.digits = Math.max(this.digits, bits === 32 ? 10 : bits === 64 ? 20 : digits)
    return bits === 32 ? 'int' : bits === 64 ? 'bigint' : 'decimal'
  }
}

function isMoment(text: string): boolean {
  const [, year, month = '1', day = '1'] = TIMESTAMP.exec(text) ?? []
  // The calendar repeats every 400 years.
  const date = new Date(Date.UTC(2000 + (Number(year) % 400), Number(month) - 1, Number(day)))
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
}

const PATTERN_PARTS: Record<string, string> = {
  ...{ yyyy: '\\d{4}', yy: '\\d\\d', MM: '(0[1-9]|1[0-2])', M: '(0?[1-9]|1[0-2])', MMM: '[A-Za-z]{3}' },
  ...{ MMMM: '[A-Za-z]{3,9}', dd: '(0[1-9]|[12]\\d|3[01])', d: '(0?[1-9]|[12]\\d|3[01])', a: '[AaPp][Mm]' },
  ...{ HH: '([01]\\d|2[0-3])', H: '([01]?\\d|2[0-3])', hh: '(0[1-9]|1[0-2])', h: '(0?[1-9]|1[0-2])' },
  ...{ mm: '[0-5]\\d', m: '[0-5]?\\d', ss: '[0-5]\\d', s: '[0-5]?\\d' },
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9].map((most) => ['S'.repeat(most), `\\d{1,${most}}`])),
  ...{ '[': '(?:', ']': ')?' },
  ...{ X: '(Z|[+-]\\d\\d(\\d\\d)?)', XXX: '(Z|[+-]\\d\\d:\\d\\d)', Z: '[+-]\\d{4}' },
}

/** What a Java date pattern accepts. Null for one with parts that are not known here. */
export function patternMatcher(pattern: string): RegExp | null {
  const parts = (pattern.match(/'[^']*'|([A-Za-z])\1*|./g) ?? []).map((part) =>
    /^[A-Za-z[\]]/.test(part) ? PATTERN_PARTS[part] : part.replaceAll("'", '').replace(/[^\w\s]/g, '\\$&'),
  )
  return parts.includes(undefined) ? null : new RegExp(`^${parts.join('')}$`)
}
