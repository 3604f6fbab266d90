import type { Column } from '@shared/columns'
import { fromProblem } from '@shared/errors'
import type { Recipe } from '@shared/wrangler/step-schema'
import type { Connection } from '../../duckdb/connection'
import type { ParsedSelect } from '../../duckdb/parse-select'
import { identifier, literal } from '../../duckdb/quote'
import { describeRecipe } from '../../wrangler/describe-recipe'
import { parseQuery } from '../definition/parse-query'
import type { Inputs } from './shape'

type Side = 'before' | 'after'

/** Binds SQL against inputs that have columns and no rows, as they are before an edit or after it. */
export class Binder {
  constructor(
    private readonly root: string,
    private readonly connection: Connection,
    /** Fills in a pipeline's parameters. */
    private readonly fill: (sql: string) => string = (sql) => sql,
  ) {}

  async parse(sql: string): Promise<ParsedSelect> {
    return parseQuery(this.root, this.connection, this.fill(sql))
  }

  async columns(sql: string, inputs: Inputs, side: Side): Promise<Column[]> {
    await this.define(inputs, side)
    return this.connection.columns((await this.parse(sql)).sql)
  }

  /** With the wrangler's own checks, which refuse a name that is taken. */
  async stepColumns(recipe: Recipe, inputs: Inputs, side: Side): Promise<Column[]> {
    await this.define(inputs, side)
    const { steps, input } = await describeRecipe(this.connection, recipe)
    for (const { error } of steps) if (error) throw fromProblem(error)
    return steps.at(-1)?.columns ?? input
  }

  /** A name as a person would write it in SQL: in quotes only if it needs them. */
  async spell(name: string): Promise<string> {
    const keyword = `FROM duckdb_keywords() WHERE keyword_name = ${literal(name.toLowerCase())} AND keyword_category <> 'unreserved'`
    return /^[a-z_]\w*$/i.test(name) && (await this.connection.count(keyword)) === 0 ? name : identifier(name)
  }

  private async define(inputs: Inputs, side: Side): Promise<void> {
    for (const [table, shape] of inputs) {
      const columns = shape[side].map(({ name, type }) => `CAST(NULL AS ${type}) AS ${identifier(name)}`)
      await this.connection.run(
        `CREATE OR REPLACE TEMP VIEW ${identifier(table)} AS SELECT ${columns.join(', ')} LIMIT 0`,
      )
    }
  }
}
