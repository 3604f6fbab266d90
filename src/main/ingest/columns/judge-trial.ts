import type { ReadContext } from '../model'
import { Clue } from '../values/clues'
import { isSurelyText } from '../values/find-clues'
import { DOLLAR } from '../values/usual-forms'
import { examineCells, type Finding, type SurveyedColumn } from './examine-values'

// A trial tests every cell against the usual forms, which is far cheaper than examining it.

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

export type Trial = Pick<Confirmation, 'rows' | 'totals'> & { tried: Tried[] }

/** A cell in no usual form may prove its column to be text. Otherwise that column has failed. */
export async function judgeTrial(
  context: ReadContext,
  { tried, rows, totals }: Trial,
): Promise<Confirmation> {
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
  const sure = cells.filter(({ written }) => isSurelyText(written))
  const doubtful = cells.filter(({ written }) => !isSurelyText(written))
  const texts = [
    ...sure.map(({ written, ...place }) => ({
      ...place,
      clues: Clue.string,
      count: 1,
      text: written,
      line: null,
    })),
    ...(await examineCells(context, columns, doubtful)).filter(({ clues }) => clues & Clue.string),
  ]
  const proven = new Set(texts.map(({ part, key }) => `${part} ${key}`))
  const failed = unusual.filter(({ part, column }) => !proven.has(`${part} ${column.key}`))
  return {
    findings: [
      ...tried.map((cell) => ({
        ...placeOf(cell),
        clues: cell.clues,
        currency: cell.clues & Clue.currency ? DOLLAR : undefined,
        position: Infinity,
        count: 0,
        text: '',
        line: null,
      })),
      ...texts,
    ],
    failed: [...new Set(failed.map(({ column }) => column))],
    rows,
    totals,
  }
}
