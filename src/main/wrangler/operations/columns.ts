import type { Outcome } from '@shared/wrangler/column-steps'
import { sqlTokens } from '@shared/sql-tokens'
import { identifier, identifiers, literal } from '../../duckdb/quote'
import { withoutTerminator } from '../../duckdb/sql-text'
import { conditionsSql, conditionUse } from './condition-sql'
import { append, assign, named, type Operations, selectList, using } from './operation'

/** What custom SQL calls the rows so far. */
export const PREVIOUS = 'previous'

export const columnOperations: Operations<
  | 'select_columns'
  | 'drop_columns'
  | 'rename_column'
  | 'clone_column'
  | 'reorder_columns'
  | 'formula'
  | 'by_example'
  | 'conditional'
  | 'custom_sql'
> = {
  select_columns: ({ columns }, from) => ({
    select: selectList([...new Set(columns)].map(identifier), from),
    uses: using(columns),
  }),

  drop_columns: ({ columns }, from) => ({
    select: selectList([`* EXCLUDE (${identifiers(columns)})`], from),
    uses: using(columns),
  }),

  rename_column: ({ column, as }, from) => ({
    select: selectList([`* RENAME (${named(identifier(column), as)})`], from),
    uses: [{ column }],
    adds: [as],
    keeps: (other) => other !== column,
  }),

  clone_column: (step, from) => ({
    ...assign(step, identifier(step.column), from),
    uses: using([step.column]),
  }),

  reorder_columns: ({ columns }, from) => ({
    select: selectList([...columns.map(identifier), `* EXCLUDE (${identifiers(columns)})`], from),
    uses: using(columns),
  }),

  formula: ({ expression, as, replace }, from) => ({
    ...assign({ column: as, as: replace ? undefined : as }, embedded(expression), from),
    uses: using(replace ? [as] : []),
  }),

  by_example: ({ expression, as }, from) => ({ ...append([[as, embedded(expression)]], from), uses: [] }),

  conditional({ cases, otherwise = null, as }, from) {
    const branches = cases.map((each) => `WHEN ${conditionsSql(each)} THEN ${outcomeSql(each.then)}`)
    const expression = `CASE\n    ${[...branches, `ELSE ${outcomeSql(otherwise)}`].join('\n    ')}\n  END`
    const copied = [...cases.map(({ then }) => then), otherwise].filter(isColumn)
    return {
      ...append([[as, expression]], from),
      uses: [...cases.flatMap(({ conditions }) => conditions.map(conditionUse)), ...copied],
    }
  },

  custom_sql({ sql }, from) {
    const text = withoutTerminator(sql).trim()
    const canFollowWith = /^(select|from)$/i.test(sqlTokens(text)[0]?.text ?? '')
    const body = canFollowWith ? text : `SELECT * FROM (\n${text}\n) AS custom`
    return { select: `WITH ${PREVIOUS} AS (SELECT * FROM ${from})\n${body}`, uses: [] }
  },
}

/** A comment at the end must not swallow what follows. */
function embedded(expression: string): string {
  return expression.trim() + (expression.includes('--') ? '\n' : '')
}

function isColumn(outcome: Outcome): outcome is { column: string } {
  return typeof outcome === 'object' && outcome !== null
}

function outcomeSql(outcome: Outcome): string {
  return isColumn(outcome) ? identifier(outcome.column) : literal(outcome)
}
