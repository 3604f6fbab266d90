import type { Column } from '@shared/columns'
import type { RecipeDescription, StepState } from '@shared/contract/wrangler'
import { type Problem, TarnError, toProblem } from '@shared/errors'
import type { Recipe, Step } from '@shared/wrangler/step-schema'
import type { Connection } from '../duckdb/connection'
import { parseSelect } from '../duckdb/parse-select'
import { identifier } from '../duckdb/quote'
import { sqlError } from '../duckdb/sql-error'
import { checkColumns, checkJoin } from './check-columns'
import { checkUserSql } from './check-user-sql'
import { compileStep, compileSteps, isEnabled } from './compile-steps'

/** Makes a table readable by its name on the connection. */
export type TableDefiner = (name: string) => Promise<void>

/** Binds each step in turn, and reads no rows. */
export async function describeRecipe(
  connection: Connection,
  { from, steps }: Recipe,
  define?: TableDefiner,
): Promise<RecipeDescription> {
  const columnsOf = (table: string): Promise<Column[]> => connection.columns(`FROM ${identifier(table)}`)
  await define?.(from)
  const input = await columnsOf(from)
  const working: Step[] = []

  async function bind(step: Step, columns: Column[]): Promise<Column[]> {
    for (const table of await checkUserSql(step, (sql) => parseSelect(connection, sql))) await define?.(table)
    checkColumns(compileStep(step, identifier(from)), columns)
    if (step.op === 'join') checkJoin(step, columns, await columnsOf(step.table))
    return connection.columns(compileSteps({ from, steps: [...working, step] }))
  }

  const states: StepState[] = []
  for (const step of steps) {
    const columns = states.at(-1)?.columns ?? input
    if (!isEnabled(step)) states.push({ columns, status: 'off', error: null })
    else if (states.some(({ error }) => error)) states.push({ columns, status: 'blocked', error: null })
    else {
      try {
        states.push({ columns: await bind(step, columns), status: 'ok', error: null })
        working.push(step)
      } catch (error) {
        states.push({ columns, status: 'broken', error: stepProblem(error, step) })
      }
    }
  }
  return { input, steps: states, sql: compileSteps({ from, steps: working }) }
}

/** The first broken step's error, which says which step that is. */
export function firstFault({ steps }: RecipeDescription): { index: number; problem: Problem } | null {
  const index = steps.findIndex(({ error }) => error)
  const error = steps[index]?.error
  return error ? { index, problem: { message: inStep(index, error.message), hint: error.hint } } : null
}

export function inStep(index: number, message: string): string {
  return `Step ${index + 1}: ${message}`
}

function stepProblem(error: unknown, step: Step): Problem {
  // DuckDB's line would be one of the generated SQL.
  const told =
    error instanceof TarnError
      ? error
      : sqlError(error, { line: undefined }, 'sql' in step ? step.sql : undefined)
  if (told instanceof TarnError) return toProblem(told)
  throw told
}
