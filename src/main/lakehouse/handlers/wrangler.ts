import { fromProblem } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import { planCarry } from '../../pipelines/columns/carry-renames'
import { convertToSql, openRecipe, recipeEdit, saveRecipe } from '../../pipelines/definition/saved-recipes'
import { requireColumn } from '../../wrangler/check-columns'
import { firstFault } from '../../wrangler/describe-recipe'
import { distinctValues } from '../../wrangler/distinct-values'
import { countMatches, suggestKey } from '../../wrangler/join-keys'
import type { Wrangling } from '../wrangling'
import { carryOptions } from './carry-options'
import type { Handlers, RequestContext } from './handler'

export const wranglerHandlers: Handlers<'wrangler'> = {
  'wrangler.describe': (recipe, context) =>
    withWrangling(context, (wrangling, connection) => wrangling.describe(connection, recipe)),

  'wrangler.preview': ({ step, ...recipe }, context) =>
    withWrangling(context, (wrangling, connection) => wrangling.preview(connection, recipe, step)),

  'wrangler.values': ({ from, steps, ...query }, context) =>
    withWrangling(context, async (wrangling, connection) => {
      const { sql, columns } = await wrangling.relation(connection, { from, steps })
      requireColumn(columns, query.column)
      return distinctValues(connection, sql, query)
    }),

  'wrangler.joinKey': ({ table, ...recipe }, context) =>
    withWrangling(context, async (wrangling, connection) =>
      suggestKey(connection, await wrangling.joinSides(connection, recipe, table)),
    ),

  'wrangler.joinMatches': ({ table, keys, ...recipe }, context) =>
    withWrangling(context, async (wrangling, connection) =>
      countMatches(connection, await wrangling.joinSides(connection, recipe, table), keys),
    ),

  'wrangler.save': async ({ carry, ...table }, context) => {
    const description = await withWrangling(context, (wrangling, connection) =>
      wrangling.describe(connection, table),
    )
    const fault = firstFault(description)
    if (fault) throw fromProblem(fault.problem)
    const columns = description.steps.at(-1)?.columns ?? description.input
    for (const key of table.keys) requireColumn(columns, key, ' to use as a key')
    const saved = await saveRecipe(
      context.workspace.lakehouse.engine,
      table,
      carry ? carryOptions(context) : undefined,
    )
    context.workspace.trust.acceptPipeline(context.workspace.lakehouse.root, table.pipeline)
    context.workspace.emit({ type: 'pipelines-changed' })
    return saved
  },

  'wrangler.columnChanges': async (table, context) => {
    const { engine } = context.workspace.lakehouse
    const { columns, uses } = await planCarry(engine, await recipeEdit(engine, table), carryOptions(context))
    return { columns, uses }
  },

  'wrangler.open': async (table, { workspace }) => {
    const recipe = await openRecipe(workspace.lakehouse.root, table)
    // The wrangler shows the steps' rows as soon as it has them.
    if (recipe.steps.some((step) => 'sql' in step || 'expression' in step))
      workspace.trust.requireForPipeline(workspace.lakehouse.root, table.pipeline)
    return recipe
  },

  'wrangler.convertToSql': async (table, { workspace }) => {
    const file = await convertToSql(workspace.lakehouse.engine, table)
    workspace.emit({ type: 'pipelines-changed' })
    return { file }
  },
}

function withWrangling<Result>(
  { workspace: { lakehouse }, signal }: RequestContext,
  work: (wrangling: Wrangling, connection: Connection) => Promise<Result>,
): Promise<Result> {
  return lakehouse.database
    .withConnection({ signal }, (connection) => work(lakehouse.wrangling, connection))
    .catch((error: unknown) => {
      throw sqlError(error, { line: undefined })
    })
}
