import type { ReadContext, Reader } from '../model'
import { Clue, unionOf } from '../values/clues'
import { nativeClues, usualClues } from '../values/find-clues'
import { isMissingWord } from '../values/missing'
import { type UsualForm, usualForms } from '../values/usual-forms'
import { mayBeFooter } from './column-cells'
import { examinedText, type Finding, isNative, type SurveyedColumn } from './examine-values'
import { type Confirmation, judgeTrial } from './judge-trial'

/** No clue has this bit. */
const UNUSUAL = 1 << 30
const NUMBERS = Clue.long | Clue.double | Clue.loneDot | Clue.loneComma
const FAMILIES = [NUMBERS, Clue.date | Clue.timestamp, Clue.boolean]

/** A trial in SQL, against the usual forms of the kind that the sample shows. */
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
    const found = !isText(column)
      ? `coalesce(${usualClues(text, forms)}, if(${isMissingWord(text)}, ${Clue.missing}, ${UNUSUAL}))`
      : UNUSUAL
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
  return judgeTrial(context, {
    tried: parts.flatMap(([part, , , found, texts]) =>
      columns.map((column, index) => ({
        column,
        part,
        clues: (found[index] ?? 0) & ~UNUSUAL,
        other: texts[index] ?? null,
      })),
    ),
    rows: parts.reduce((sum, [, count]) => sum + count, 0),
    totals: parts.reduce((sum, [, , count]) => sum + count, 0),
  })
}

/** The likeliest come first. */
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
