import { TarnError } from '@shared/errors'
import { sqlTokens } from '@shared/sql-tokens'
import type { Step } from '@shared/wrangler/step-schema'
import type { ParsedSelect } from '../duckdb/parse-select'
import type { SyntaxNode } from '../duckdb/syntax-tree'
import { PREVIOUS } from './operations/columns'

export type Parser = (sql: string) => Promise<ParsedSelect>

/** Checks that a step's own SQL stays within its place, and gives the other tables that the step reads. */
export async function checkUserSql(step: Step, parse: Parser): Promise<string[]> {
  if ('table' in step) return [step.table]
  if ('sql' in step) return checkSelect(step.sql, parse)
  if ('expression' in step) await checkExpression(step.expression, parse)
  return []
}

async function checkSelect(sql: string, parse: Parser): Promise<string[]> {
  refuseParameters(sql)
  const { tables, readsFiles, listings } = await parse(sql)
  if (readsFiles || listings.length > 0 || tables.some(({ at }) => at)) {
    throw new TarnError('A step can read only tables, by name and as they are now.', {
      hint: `The rows so far are the table ${PREVIOUS}.`,
    })
  }
  return tables.map(({ name }) => name).filter((name) => name.toLowerCase() !== PREVIOUS)
}

async function checkExpression(expression: string, parse: Parser): Promise<void> {
  refuseParameters(expression)
  const notOne = new TarnError('A formula must be one expression, such as price * 2.', {
    hint: 'For a whole SELECT, use a custom SQL step.',
  })
  // Parsed bare and then in brackets, so that it can neither close a bracket nor add a clause.
  const { tree, tables, readsFiles } = await parse(`SELECT ${expression}`).catch((error: unknown) => {
    throw error instanceof TarnError ? new TarnError(error.message, { hint: error.details.hint }) : error
  })
  const [item, ...others] = (tree.node?.select_list ?? []) as SyntaxNode[]
  if (!item || others.length > 0 || item.class === 'STAR' || tables.length > 0 || readsFiles) throw notOne
  await parse(`SELECT (${expression}\n)`).catch((error: unknown) => {
    throw error instanceof TarnError ? notOne : error
  })
}

function refuseParameters(sql: string): void {
  const parameter = sqlTokens(sql).find(({ text }) => /^\$\w+$/.test(text))
  if (!parameter) return
  throw new TarnError(`A step cannot use the parameter ${parameter.text}.`, {
    hint: "Put text in single quotes. To use a parameter, make the SQL the table's definition.",
  })
}
