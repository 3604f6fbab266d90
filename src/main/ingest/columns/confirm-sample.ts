import type { ReadContext, Reader } from '../model'
import { Clue, unionOf } from '../values/clues'
import { nativeClues, usualClues } from '../values/find-clues'
import { isMissingWord, USUAL_MISSING } from '../values/missing'
import { type UsualForm, usualForms } from '../values/usual-forms'
import { fieldOfColumn, mayBeFooter } from './column-cells'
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

/** What the cells of one column of one part have shown. */
interface Tried {
  column: SurveyedColumn
  part: number
  clues: number
  /** One of the cells that are in no usual form. */
  other: string | null
}

type Trial = Pick<Confirmation, 'rows' | 'totals'> & { tried: Tried[] }
type FormsOf = (column: SurveyedColumn) => UsualForm[] | null

/** Tries every cell against the usual forms of the kind that the sample shows. `rows` is the quick scan if `quick`. */
export async function confirmSample(
  context: ReadContext,
  reader: Reader,
  all: readonly SurveyedColumn[],
  sample: readonly Finding[],
  { rows, quick }: { rows: string; quick: boolean },
): Promise<Confirmation> {
  const sampleOf = ({ key }: SurveyedColumn): Finding[] =>
    sample.filter((found) => found.key === key && !found.inFooter)
  const isText = (column: SurveyedColumn): boolean =>
    column.expected === 'unknown' && Boolean(unionOf(sampleOf(column)) & Clue.string)
  const formsOf: FormsOf = (column) =>
    isText(column) ? null : likelyForms(column, sampleOf(column), context.spec.time_zone)
  // One value settles that a column is text, but only for its own file.
  const columns = all.filter((column) => reader.fields.length > 1 || !isText(column))

  const matched = quick ? await tryBytes(reader, columns, formsOf) : null
  const first = matched && (await judge(context, matched))
  const open = columns.filter(
    (column) => !matched?.tried.some((other) => other.column === column) || first?.failed.includes(column),
  )
  if (first && open.length === 0) return first
  const second = await judge(context, await tryInSql(context, reader, open, formsOf, rows))
  const settled = first?.findings.filter(({ key }) => !open.some((column) => column.key === key)) ?? []
  return { ...second, findings: [...settled, ...second.findings] }
}

/** Null where the reader cannot do this. It leaves out the forms that a pattern alone does not tell. */
async function tryBytes(reader: Reader, columns: readonly SurveyedColumn[], formsOf: FormsOf): Promise<Trial | null> {
  const fields = (reader.fields[0] ?? []).map((field) => {
    const column = columns.find((other) => fieldOfColumn(other, reader) === field)
    const forms = column && formsOf(column)
    const patterned = forms ? [...forms.filter(({ check }) => !check), { pattern: USUAL_MISSING, clues: Clue.missing }] : []
    return column && { column, forms: patterned }
  })
  const patterns = fields.map((field) => field?.forms.map(({ pattern }) => pattern) ?? null)
  const matches = await reader.matchCells?.(patterns, { seeksFooters: true })
  if (!matches || matches.some(({ mayHaveFooter }) => mayHaveFooter)) return null
  const tried = matches.flatMap((found, part) =>
    found.fields.flatMap(({ met, other }, index) => {
      const { column, forms = [] } = fields[index] ?? {}
      return column ? [{ column, part, other, clues: unionOf(met.flatMap((place) => forms[place] ?? [])) }] : []
    }),
  )
  return { tried, rows: matches.reduce((sum, { rows }) => sum + rows, 0), totals: 0 }
}

async function tryInSql(
  { connection, spec }: ReadContext,
  reader: Reader,
  columns: readonly SurveyedColumn[],
  formsOf: FormsOf,
  rows: string,
): Promise<Trial> {
  const cells = columns.flatMap((column, index) => [
    `${examinedText(column, reader, spec.time_zone)} AS t${index}`,
    `${isNative(column, reader)} AS n${index}`,
  ])
  const clues = columns.map((column, index) => {
    const text = `t${index}`
    const forms = formsOf(column)
    const found = forms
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
  return {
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
  }
}

/** A cell in no usual form may prove its column to be text. Otherwise that column has failed. */
async function judge(context: ReadContext, { tried, rows, totals }: Trial): Promise<Confirmation> {
  const placeOf = ({ column, part }: Tried): Pick<Finding, 'part' | 'key' | 'inFooter'> => ({
    part,
    key: column.key,
    inFooter: false,
  })
  const unusual = tried.filter(({ other }) => other !== null)
  const cells = unusual
    // Whether Infinity is text depends on how the format wrote it.
    .filter(({ column, other }) => column.expected === 'unknown' && !/inf/i.test(other ?? ''))
    .map((cell) => ({ ...placeOf(cell), position: 0, written: cell.other ?? '' }))
  const columns = [...new Set(tried.map(({ column }) => column))]
  const texts = (await examineCells(context, columns, cells)).filter(({ clues }) => clues & Clue.string)
  const proven = new Set(texts.map(({ part, key }) => `${part} ${key}`))
  const failed = unusual.filter(({ part, column }) => !proven.has(`${part} ${column.key}`))
  return {
    findings: [
      ...tried.map((cell) => ({ ...placeOf(cell), clues: cell.clues, position: Infinity, count: 0, text: '', line: null })),
      ...texts,
    ],
    failed: [...new Set(failed.map(({ column }) => column))],
    rows,
    totals,
  }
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
