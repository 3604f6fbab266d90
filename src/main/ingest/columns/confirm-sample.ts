import type { ReadContext, Reader } from '../model'
import { Clue, unionOf } from '../values/clues'
import { nativeClues, usualClues } from '../values/find-clues'
import { isMissingWord } from '../values/missing'
import { type UsualForm, usualForms } from '../values/usual-forms'
import { mayBeFooter } from './column-cells'
import { examineCells, examinedText, type Finding, isNative, type SurveyedColumn } from './examine-values'

/** No clue has this bit. */
const UNUSUAL = 1 << 30
const NUMBERS = Clue.long | Clue.double | Clue.loneDot | Clue.loneComma
const FAMILIES = [NUMBERS, Clue.date | Clue.timestamp, Clue.boolean]

export interface Confirmation {
  /** The clues of the values in usual forms, without examples, and the values that prove a column to be text. */
  findings: Finding[]
  /** The columns that have other values, and must be examined. */
  failed: SurveyedColumn[]
  /** How many rows there are, and how many of them may be a footer. Those were passed over. */
  rows: number
  totals: number
}

/** Tries every cell against the usual forms of the kind that the sample shows, the likeliest first. */
export async function confirmSample(
  context: ReadContext,
  reader: Reader,
  all: readonly SurveyedColumn[],
  sample: readonly Finding[],
  rows: string,
): Promise<Confirmation> {
  const { connection, spec } = context
  const sampleOf = ({ key }: SurveyedColumn): Finding[] =>
    sample.filter((found) => found.key === key && !found.inFooter)
  const isText = (column: SurveyedColumn): boolean =>
    column.expected === 'unknown' && Boolean(unionOf(sampleOf(column)) & Clue.string)
  // One value settles that a column is text, but only for its own file.
  const columns = all.filter((column) => reader.fields.length > 1 || !isText(column))
  const cells = columns.flatMap((column, index) => [
    `${examinedText(column, reader, spec.time_zone)} AS t${index}`,
    `${isNative(column, reader)} AS n${index}`,
  ])
  const clues = columns.map((column, index) => {
    const text = `t${index}`
    const forms = likelyForms(column, sampleOf(column), spec.time_zone)
    const found = isText(column)
      ? UNUSUAL
      : `coalesce(${usualClues(text, forms)}, if(${isMissingWord(text)}, ${Clue.missing}, ${UNUSUAL}))`
    return `CASE WHEN ${text} IS NULL OR in_footer THEN 0 ELSE ${found} END AS c${index}`
  })
  const sums = columns.map((_, index) => `bit_or(if(n${index}, ${nativeClues(`c${index}`)}, c${index}))`)
  const others = columns.map((_, index) => `max(CASE WHEN c${index} = ${UNUSUAL} THEN t${index} END)`)
  const parts = await connection.tuples<[number, number, number, number[], (string | null)[]]>(`
    SELECT part::INTEGER, count(*)::DOUBLE, count_if(in_footer)::DOUBLE, [${sums.join(', ')}]::INTEGER[], [${others.join(', ')}]::VARCHAR[]
    FROM (
      SELECT ${['*', ...clues].join(', ')}
      FROM (SELECT ${['part', `${mayBeFooter(reader)} AS in_footer`, ...cells].join(', ')} FROM (${rows})))
    GROUP BY part`)

  const results = parts.flatMap(([part, , , found, texts]) =>
    columns.map((column, index) => ({
      column,
      place: { part, key: column.key, position: Infinity, inFooter: false },
      clues: (found[index] ?? 0) & ~UNUSUAL,
      other: texts[index] ?? null,
    })),
  )
  const unusual = results.filter(({ other }) => other !== null)
  const tried = unusual.flatMap(({ column, place, other }) =>
    // Whether Infinity is text depends on how the format wrote it.
    column.expected === 'unknown' && !/inf/i.test(other ?? '')
      ? [{ ...place, position: 0, written: other ?? '' }]
      : [],
  )
  const texts = (await examineCells(context, columns, tried)).filter(({ clues }) => clues & Clue.string)
  const proven = new Set(texts.map(({ part, key }) => `${part} ${key}`))
  return {
    findings: [
      ...results.map(({ place, clues }) => ({ ...place, clues, count: 0, text: '', line: null })),
      ...texts,
    ],
    failed: [
      ...new Set(
        unusual.filter(({ place }) => !proven.has(`${place.part} ${place.key}`)).map(({ column }) => column),
      ),
    ],
    rows: parts.reduce((sum, [, count]) => sum + count, 0),
    totals: parts.reduce((sum, [, , count]) => sum + count, 0),
  }
}

function likelyForms(
  { expected }: SurveyedColumn,
  sample: readonly Finding[],
  zone: string | undefined,
): UsualForm[] {
  const seen = unionOf(sample)
  const family = expected === 'unknown' ? FAMILIES.find((clues) => seen & clues) : undefined
  const count = (form: UsualForm): number =>
    sample.reduce((sum, { clues, count }) => sum + (clues === form.clues ? count : 0), 0)
  // NaN belongs to every family, as it would otherwise pass for a missing value.
  return usualForms(expected, zone)
    .filter(({ clues }) => !family || clues & family || clues === Clue.double)
    .sort((a, b) => count(b) - count(a))
}
