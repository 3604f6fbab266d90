import { SQL_TOKEN } from '@shared/sql-tokens'
import type { Recipe, Step, StepOf, StepOp } from '@shared/wrangler/step-schema'
import { identifier } from '../duckdb/quote'
import { changeType } from './operations/change-type'
import { columnOperations } from './operations/columns'
import type { Operations, StepSql } from './operations/operation'
import { reshapeOperations } from './operations/reshape'
import { rowOperations } from './operations/rows'
import { textOperations } from './operations/text'
import { timeOperations } from './operations/times'
import { valueOperations } from './operations/values'

const operations: Operations<StepOp> = {
  ...rowOperations,
  ...columnOperations,
  ...reshapeOperations,
  ...timeOperations,
  ...textOperations,
  ...valueOperations,
  change_type: changeType,
}

const TOKEN_OR_BREAK = new RegExp(`${SQL_TOKEN.source}|\n`, SQL_TOKEN.flags)

export function isEnabled({ enabled }: Step): boolean {
  return enabled !== false
}

export function compileStep<Op extends StepOp>(step: StepOf<Op> & { op: Op }, from: string): StepSql {
  return operations[step.op](step, from)
}

/** One SELECT, with a CTE for each step that is on. SQL that users wrote must have passed `checkUserSql`. */
export function compileSteps({ from, steps }: Recipe): string {
  const tables = [from, ...steps.flatMap((step) => ('table' in step ? [step.table] : []))]
  let previous = identifier(from)
  const definitions = steps.filter(isEnabled).map((step, index) => {
    const { select } = compileStep(step, previous)
    previous = `step_${index + 1}_${step.op}`
    while (tables.some((table) => table.toLowerCase() === previous)) previous += '_'
    return `${previous} AS (\n${indent(select)}\n)`
  })
  return `${definitions.length > 0 ? `WITH ${definitions.join(',\n')}\n` : ''}SELECT * FROM ${previous}`
}

/** A line break inside a quoted value or name is part of it, and stays as it is. */
function indent(sql: string): string {
  return `  ${sql.replace(TOKEN_OR_BREAK, (token) => (token === '\n' ? '\n  ' : token))}`
}
