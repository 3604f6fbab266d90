import type { Problem } from '@shared/errors'
import type { ReadSettings } from '@shared/pipeline/read-settings'
import { Clue } from './clues'
import type { DecimalMark } from './written-numbers'
import type { DateOrder } from './written-times'

/** The first value of a column that gave these clues. */
export interface Example {
  clues: number
  text: string
  line: number | null
  currency?: string | null
}

export interface ColumnClues {
  name: string
  clues: number
  /** In file order. */
  examples: Example[]
}

/** A way of writing that has two forms, and the setting that names one of them. */
interface Convention<Value extends string> {
  setting: 'decimal' | 'date_order'
  forms: readonly [Form<Value>, Form<Value>]
  /** Values that read differently in the two forms. */
  doubtful: number
  /** Those of them that are taken in the first form, so long as nothing in the file speaks against it. */
  usual: number
  /** Values that only the setting can settle. */
  unprovable: number
}

interface Form<Value extends string> {
  value: Value
  proof: number
  /** Completes "… has". */
  phrase: string
  read: (example: string) => string
}

const digitsOf = (text: string): string => /\d+[.,]\d+/.exec(text)?.[0] ?? text

function readNumber(text: string, mark: string): string {
  const [whole, rest] = digitsOf(text).split(/[.,]/)
  return text.includes(mark) ? `${whole} and ${Number(rest)}/1000` : `${whole}${rest}`
}

function readDate(text: string, dayAt: number, monthAt: number): string {
  const numbers = text.match(/\d+/g) ?? []
  const [day, month, year] = [dayAt, monthAt, 2].map((index) => Number(numbers[index])) as [
    number,
    number,
    number,
  ]
  if (month > 12) return 'not a date'
  const name = new Date(Date.UTC(2000, month - 1)).toLocaleString('en-US', { month: 'long', timeZone: 'UTC' })
  return `${day} ${name} ${year < 100 ? year + (year < 69 ? 2000 : 1900) : year}`
}

export const decimals: Convention<DecimalMark> = {
  setting: 'decimal',
  forms: [
    { value: 'point', proof: Clue.point, phrase: 'a decimal point', read: (text) => readNumber(text, '.') },
    { value: 'comma', proof: Clue.comma, phrase: 'a decimal comma', read: (text) => readNumber(text, ',') },
  ],
  doubtful: Clue.loneDot | Clue.loneComma | Clue.dotInWhole,
  usual: Clue.loneDot,
  unprovable: 0,
}

export const dateOrders: Convention<DateOrder> = {
  setting: 'date_order',
  forms: [
    {
      value: 'day-first',
      proof: Clue.dayFirst,
      phrase: 'the day first',
      read: (text) => readDate(text, 0, 1),
    },
    {
      value: 'month-first',
      proof: Clue.monthFirst,
      phrase: 'the month first',
      read: (text) => readDate(text, 1, 0),
    },
  ],
  doubtful: Clue.eitherOrder,
  usual: 0,
  unprovable: Clue.shortDashed,
}

export interface Setting {
  source: string
  spec: ReadSettings
  /** The clues of all the file's number and time columns. */
  fileClues: number
}

/** A column's own values decide; failing that the setting, and failing that the file's other columns. */
export function decide<Value extends string>(
  convention: Convention<Value>,
  column: ColumnClues,
  { source, spec, fileClues }: Setting,
): { value: Value; problem?: Problem } {
  const { setting, forms, doubtful, usual, unprovable } = convention
  const provenBy = (clues: number): Form<Value>[] => forms.filter(({ proof }) => clues & proof)
  const example = (bits: number): Example | undefined => column.examples.find(({ clues }) => clues & bits)
  const shown = ({ proof, phrase }: Form<Value>): string => `"${example(proof)?.text}" has ${phrase}`
  const refuse = (bits: number, problem: Problem): { value: Value; problem: Problem } => ({
    value: forms[0].value,
    problem: { ...problem, line: example(bits)?.line ?? undefined },
  })

  const given = forms.find(({ value }) => value === spec[setting])
  const [own, other] = provenBy(column.clues)
  if (own && other) {
    const later = example(own.proof) === example(own.proof | other.proof) ? other : own
    return refuse(later.proof, {
      message: `The column ${column.name} is written in two ways: ${shown(own)}, but ${shown(other)}.`,
      hint: `No ${setting} setting fits both. Mend the file, or declare the column as a string.`,
    })
  }
  if (own && given && !(fileClues & given.proof)) {
    return refuse(own.proof, {
      message: `In the column ${column.name}, ${shown(own)}, but the source says ${setting}: ${given.value}.`,
      hint: `Change ${setting} in pipeline.yaml, or give this file a source of its own.`,
    })
  }
  if (given) return { value: (own ?? given).value }

  const inFile = provenBy(fileClues)
  const form = own ?? (inFile.length === 1 ? inFile[0] : undefined)
  const harmless = inFile.length === 0 ? usual : 0
  const open = column.clues & ((form ? 0 : doubtful & ~harmless) | unprovable)
  if (!open) return { value: (form ?? forms[0]).value }
  const text = example(open)?.text.trim() ?? ''
  const choices = forms.map(({ value, phrase, read }) => ({
    value,
    label: `${text} is ${read(text)} (${phrase})`,
  }))
  return refuse(open, {
    message: `In the column ${column.name}, "${text}" can be read in more than one way, and the file does not settle which.`,
    hint: `Set ${forms.map(({ value, read }) => `${setting}: ${value} (${read(text)})`).join(' or ')} on the source.`,
    question: { source, setting, choices },
  })
}
