import type { Column } from '@shared/columns'
import type { StepPreview } from '@shared/contract/wrangler'
import { MARK_COLUMN } from '@shared/wrangler/row-mark'
import type { Step } from '@shared/wrangler/step-schema'
import { internalName } from '@shared/internal-names'
import { identifier } from '../duckdb/quote'
import { compileStep } from './compile-steps'
import { named } from './operations/operation'

/** Numbers the rows before a step, so that each can be found after it. */
export const ROW_ID = internalName('row')
const POSITION = internalName('position')

type PreviewColumn = StepPreview['columns'][number]

/** The columns after a step, with those that it removes where they were. */
export function comparedColumns(before: readonly Column[], after: readonly Column[]): PreviewColumn[] {
  const columns = after.map((column): PreviewColumn => ({
    ...column,
    change: find(before, column) ? null : 'added',
  }))
  before.forEach((column, index) => {
    if (!find(after, column)) columns.splice(index, 0, { ...column, change: 'removed' })
  })
  return columns
}

/** A SELECT of the numbered rows of `table`, as the step would leave them, with a mark on each. */
export function markedRows(table: string, step: Step, before: Column[], after: Column[]): string {
  const columns = comparedColumns(before, after)
  const isRemoved = `a.${POSITION} IS NULL`
  const changes: string[] = []
  const values = columns.map((column, index) => {
    const [old, current] = ['b', 'a'].map((side) => `${side}.${identifier(column.name)}`)
    const was = find(before, column)
    if (!was) return named(`${current}`, column.name)
    if (column.change === 'removed') return named(`${old}`, column.name)
    changes.push(`if(CAST(${old} AS VARCHAR) IS DISTINCT FROM CAST(${current} AS VARCHAR), '${index}', NULL)`)
    return named(`if(${isRemoved}, TRY_CAST(${old} AS ${column.type}), ${current})`, column.name)
  })
  const mark = `CASE WHEN ${isRemoved} THEN 'removed' WHEN b.${ROW_ID} IS NULL THEN 'added'
    ELSE nullif(concat_ws(',', ${[...changes, 'NULL'].join(', ')}), '') END`
  return `
    SELECT ${values.join(', ')}, ${named(mark, MARK_COLUMN)}
    FROM ${table} AS b
    FULL JOIN (
      SELECT *, row_number() OVER () AS ${POSITION} FROM (${compileStep(traceable(step, before), table).select}\n)
    ) AS a ON a.${ROW_ID} = b.${ROW_ID}
    ORDER BY ${step.op === 'sort' ? '' : `b.${ROW_ID}, `}a.${POSITION}`
}

/** The same step for rows that carry their number. */
function traceable(step: Step, before: readonly Column[]): Step {
  if (step.op === 'select_columns') return { ...step, columns: [...step.columns, ROW_ID] }
  if (step.op === 'drop_duplicates' && !step.columns)
    return { op: step.op, columns: before.map(({ name }) => name) }
  return step
}

/** Ignores case, as SQL does: one table cannot hold both the old and the new spelling of a name. */
function find(columns: readonly Column[], { name }: Column): Column | undefined {
  return columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
}
