import { TarnError } from '@shared/errors'

/** One way in which a file could be read. */
export interface Reading<Value> {
  value: Value
  /** The value of the setting that asks for this reading. */
  answer: string
  label: string
  /** What speaks for it, the weightiest first. A later figure counts only where the earlier ones are equal. */
  evidence: readonly number[]
}

/** What to ask, should the evidence not decide. */
export interface Doubt {
  file: string
  source: string
  setting: string
  /** Takes the labels of the readings that are left. */
  message: (labels: string[]) => string
}

/** The best reading first. Equal ones keep their order. */
export function ranked<Value>(readings: readonly Reading<Value>[]): Reading<Value>[] {
  return [...readings].sort(compare)
}

/** The reading with the best evidence. Where several are equal, it asks. Undefined where there are none. */
export function decide<Value>(readings: readonly Reading<Value>[], doubt: Doubt): Value | undefined {
  const [best] = ranked(readings)
  const equals = readings.filter((reading) => best && compare(reading, best) === 0)
  if (equals.length > 1) throw question(equals, doubt)
  return best?.value
}

export function question(readings: readonly Reading<unknown>[], doubt: Doubt): TarnError {
  const { file, source, setting, message } = doubt
  const answers = readings.map(({ answer }) => (/^\w+$/.test(answer) ? answer : JSON.stringify(answer)))
  return new TarnError(message(readings.map(({ label }) => label)), {
    file,
    hint: `Choose as you import the file, or set ${setting} to ${answers.join(' or ')} for its source.`,
    question: { source, setting, choices: readings.map(({ answer, label }) => ({ value: answer, label })) },
  })
}

function compare({ evidence: a }: Reading<unknown>, { evidence: b }: Reading<unknown>): number {
  return a.map((figure, index) => (b[index] ?? 0) - figure).find(Boolean) ?? 0
}
