import type { ReadContext, Reader } from '../model'
import { Clue, unionOf } from '../values/clues'
import { USUAL_MISSING } from '../values/missing'
import { usualForms } from '../values/usual-forms'
import { fieldOfColumn } from './column-cells'
import type { SurveyedColumn } from './examine-values'
import { type Confirmation, judgeTrial } from './judge-trial'

/** A trial on the files' bytes, with no SQL. Null where the reader cannot make one. */
export async function matchUsualForms(
  context: ReadContext,
  reader: Reader,
  columns: readonly SurveyedColumn[],
): Promise<Confirmation | null> {
  if (!reader.matchCells) return null
  const taken = columns.map((column) => fieldOfColumn(column, reader))
  const fields = (reader.fields[0] ?? []).map((field) => {
    const column = columns[taken.indexOf(field)]
    if (!column) return null
    const forms = usualForms(column.expected, context.spec.time_zone).filter(({ check }) => !check)
    return { column, forms: [...forms, { pattern: USUAL_MISSING, clues: Clue.missing }] }
  })
  const patterns = fields.map((field) => field?.forms.map(({ pattern }) => pattern) ?? null)
  const matches = await reader.matchCells(patterns, { seeksOtherRows: true })
  if (!matches || matches.some(({ mayHaveOtherRows }) => mayHaveOtherRows)) return null
  const tried = matches.flatMap((found, part) =>
    found.fields.flatMap(({ met, other }, index) => {
      const field = fields[index]
      if (!field) return []
      return [
        {
          column: field.column,
          part,
          other,
          clues: unionOf(met.flatMap((place) => field.forms[place] ?? [])),
        },
      ]
    }),
  )
  const rows = matches.reduce((sum, part) => sum + part.rows, 0)
  const { failed, findings } = await judgeTrial(context, { tried, rows, totals: 0 })
  const open = columns.filter(
    (column) => failed.includes(column) || !fields.some((field) => field?.column === column),
  )
  return {
    rows,
    totals: 0,
    failed: open,
    findings: findings.filter(({ key }) => !open.some((column) => column.key === key)),
  }
}
