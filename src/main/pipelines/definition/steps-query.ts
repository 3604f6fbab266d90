import { TarnError } from '@shared/errors'
import type { Recipe } from '@shared/wrangler/step-schema'
import type { Connection } from '../../duckdb/connection'
import type { YamlFile } from '../../system/yaml-file'
import { checkUserSql, type Parser } from '../../wrangler/check-user-sql'
import { compileSteps, isEnabled } from '../../wrangler/compile-steps'
import { describeRecipe, firstFault, inStep } from '../../wrangler/describe-recipe'
import { changesFault } from './changes-query'
import { type Query, tableKey, type TableNode } from './pipeline'

/** The text of the .sql file that would do the same, so that changing to one rebuilds nothing. */
export function recipeSql(recipe: Recipe): string {
  return `${compileSteps(recipe)}\n`
}

/** A table's steps as its query. The lines in it, and in its errors, are those of pipeline.yaml. */
export async function stepsQuery(
  { yaml, parse }: { yaml: YamlFile; parse: Parser },
  table: string,
  recipe: Recipe,
): Promise<Query> {
  const lines = new Map([[tableKey(recipe.from), yaml.lineOf(['tables', table, 'from'])]])
  for (const [index, step] of recipe.steps.entries()) {
    if (!isEnabled(step)) continue
    const path = ['tables', table, 'steps', index]
    const tables = await checkUserSql(step, parse).catch((error: unknown) => {
      if (!(error instanceof TarnError)) throw error
      throw yaml.error(path, inStep(index, error.message), { hint: error.details.hint })
    })
    for (const name of tables) if (!lines.has(tableKey(name))) lines.set(tableKey(name), yaml.lineOf(path))
  }
  const parsed = await parse(recipeSql(recipe)).catch((error: unknown) => {
    throw error instanceof TarnError ? yaml.error(['tables', table], error.message) : error
  })
  const tables = parsed.tables.map((each) => ({ ...each, line: lines.get(tableKey(each.name)) ?? 1 }))
  return { ...parsed, tables, file: yaml.file }
}

/** Checks a table's steps and changes, if it has any, against inputs that the connection already has as views. */
export async function checkSteps(
  connection: Connection,
  { name, spec, query, stepLines, line, deleteWhen }: TableNode,
): Promise<void> {
  const { from, steps = [], changes } = spec
  if (!from) return
  const fault = firstFault(await describeRecipe(connection, { from, steps }))
  if (fault) {
    const { message, hint } = fault.problem
    throw new TarnError(message, { hint, file: query.file, line: stepLines[fault.index] })
  }
  const misfit =
    changes &&
    (await changesFault(
      connection,
      { ...changes, delete_when: deleteWhen },
      from,
      recipeSql({ from, steps }),
    ))
  if (misfit)
    throw new TarnError(`tables.${name}.${misfit.message}`, { ...misfit.details, file: query.file, line })
}
