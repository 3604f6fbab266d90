import type { ReadSettings } from '@shared/pipeline/read-settings'
import { byPart, cellsOfColumns, type ColumnCells } from '../columns/column-cells'
import type { Survey } from '../columns/judge-findings'
import type { ReadContext, Reader } from '../model'
import { Clue, SOME_DECIMAL } from '../values/clues'
import { PLAIN_NUMBERS, PLAIN_TIMES, textOf } from '../values/column-types'
import { hasZone } from '../values/time-zones'
import { DOLLAR } from '../values/usual-forms'

/** What is taken to be true of a batch's values while they are converted. */
export type Assumption =
  /** They are as programs write them. The times of the columns named have a zone, and those of the others none. */
  | { kind: 'plain'; zoned: ReadonlySet<string> }
  /** They are like those of a sample. */
  | { kind: 'guessed'; surveys: readonly Survey[] }
  /** Nothing is assumed: all have been surveyed. */
  | { kind: 'surveyed'; surveys: readonly Survey[] }

/** Judges by each column's first time whether its times have a zone. */
export async function assumePlain(
  { connection, spec }: ReadContext,
  reader: Reader,
  rows: string,
  cells?: Reader['quickCells'],
): Promise<Assumption> {
  const zoned = new Set<string>()
  for (const column of spec.time_zone ? [] : cellsOfColumns(spec, reader, [], cells)) {
    if (column.type !== 'timestamp' || column.cells.every(({ cell }) => cell.type !== 'string')) continue
    const text = byPart(column, reader, textOf)
    const first = `SELECT ${hasZone('time')} FROM (SELECT ${text} AS time FROM (${rows}) LIMIT 100) WHERE regexp_matches(time, ':|\\d{9}') LIMIT 1`
    if (await connection.value<boolean | undefined>(first)) zoned.add(column.name)
  }
  return { kind: 'plain', zoned }
}

/** Null where the sample leaves something open that only all the rows can settle. */
export function assumeLikeSample(surveys: readonly Survey[]): Assumption | null {
  const isOpen = ({ problemOf, extras = [] }: Survey): boolean =>
    problemOf.size > 0 || extras.some(({ type }) => type === SOME_DECIMAL)
  return surveys.some(isOpen) ? null : { kind: 'guessed', surveys }
}

/** The clues that a column's values may have without changing anything that was decided. */
export function knownClues(
  { name, type, joinsTime }: ColumnCells,
  assumption: Assumption,
  { time_zone: zone, date_order }: ReadSettings,
): number {
  const key = name.toLowerCase()
  const eitherZone = Clue.zoned | Clue.unzoned
  // A date whose time of day is blank must be told of.
  const bareDate = joinsTime ? 0 : Clue.date
  if (assumption.kind === 'plain') {
    const zoned = assumption.zoned.has(name) ? Clue.zoned : Clue.unzoned
    return PLAIN_NUMBERS | Clue.timestamp | bareDate | (zone || type === 'date' ? eitherZone : zoned)
  }
  const found = assumption.surveys.reduce((all, { cluesOf }) => all | (cluesOf.get(key) ?? 0), 0)
  if (assumption.kind === 'surveyed') return found | PLAIN_NUMBERS | PLAIN_TIMES | eitherZone
  const order = date_order
    ? { 'day-first': Clue.dayFirst, 'month-first': Clue.monthFirst }[date_order]
    : provenOrder(assumption.surveys)
  const implied = (by: number, clues: number): number => (found & by ? clues : 0)
  // Dollars are news beside another currency.
  const hasOtherCurrency = assumption.surveys.some(({ clues = [] }) =>
    clues.some(([column, , currencies = DOLLAR]) => column === key && currencies !== DOLLAR),
  )
  return (
    (hasOtherCurrency ? found & ~Clue.currency : found) |
    implied(Clue.double, Clue.long) |
    implied(Clue.point, Clue.loneDot) |
    implied(Clue.comma, Clue.loneComma) |
    implied(Clue.dayFirst | Clue.monthFirst, Clue.eitherOrder) |
    implied(Clue.timestamp, bareDate) |
    (order && implied(PLAIN_TIMES, order | Clue.eitherOrder))
  )
}

/** The one order of day and month that the file's columns show, which a column that shows none follows. Or 0. */
function provenOrder(surveys: readonly Survey[]): number {
  const clues = surveys.flatMap(({ cluesOf, notations }) =>
    [...notations.keys()].map((key) => cluesOf.get(key) ?? 0),
  )
  const orders = [Clue.dayFirst, Clue.monthFirst].filter((order) => clues.some((found) => found & order))
  return orders.length === 1 ? (orders[0] ?? 0) : 0
}
