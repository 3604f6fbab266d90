import { randomUUID } from 'node:crypto'
import pLimit from 'p-limit'
import type { RecipeDescription, StepPreview } from '@shared/contract/wrangler'
import { fromProblem } from '@shared/errors'
import type { Recipe, Step } from '@shared/wrangler/step-schema'
import type { Connection } from '../duckdb/connection'
import type { Database } from '../duckdb/database'
import { identifier } from '../duckdb/quote'
import { sqlError } from '../duckdb/sql-error'
import type { Relation } from '../explore/relation'
import { tableKey } from '../pipelines/definition/pipeline'
import { digestOf } from '../system/hash'
import { isEnabled } from '../wrangler/compile-steps'
import { describeRecipe, firstFault } from '../wrangler/describe-recipe'
import type { JoinSides } from '../wrangler/join-keys'
import { previewStep } from '../wrangler/preview-step'
import { rowEffect } from '../wrangler/row-effects'
import type { Catalog } from './catalog/catalog'
import { QueryResults } from './sql/query-results'

/** Tries steps on the folder's tables. It writes only to the scratch folder. */
export class Wrangling {
  readonly previews: QueryResults
  private readonly results: QueryResults
  /** A page and every column's summary ask for the same rows at once, and one of them should compute those. */
  private readonly oneAtATime = pLimit(1)

  constructor(
    database: Database,
    private readonly catalog: Catalog,
  ) {
    this.previews = new QueryResults(database)
    this.results = new QueryResults(database)
  }

  async describe(connection: Connection, recipe: Recipe): Promise<RecipeDescription> {
    return (await this.bind(connection, recipe)).description
  }

  /** The rows after the steps. Those whose order could differ from one page to the next are computed once. */
  async relation(connection: Connection, recipe: Recipe): Promise<Relation> {
    const { description, versions } = await this.bind(connection, recipe)
    const fault = firstFault(description)
    if (fault) throw fromProblem(fault.problem)
    const { sql, steps, input } = description
    const key = digestOf([sql, versions])
    const enabled = recipe.steps.filter(isEnabled)
    if (enabled.map(rowEffect).every((effect) => effect === 'maps' || effect === 'filters'))
      return { sql, columns: steps.at(-1)?.columns ?? input, key, rowCount: null, snapshot: null }

    const keep = (): Promise<Relation> =>
      this.results.keep(key, connection, inReadableOrder(sql, enabled)).catch((error: unknown) => {
        throw sqlError(error, { line: undefined })
      })
    return this.results.find(key) ?? this.oneAtATime(() => this.results.find(key) ?? keep())
  }

  async preview(connection: Connection, { from, steps }: Recipe, pending: Step): Promise<StepPreview> {
    const input = await this.relation(connection, { from, steps })
    const step = { ...pending, enabled: true }
    const state = (await this.describe(connection, { from, steps: [...steps, step] })).steps.at(-1)
    if (state?.error) throw fromProblem(state.error)
    const { select, ...preview } = await previewStep(connection, input, step, state?.columns ?? [])
    const id = randomUUID()
    await this.previews.keep(id, connection, select)
    return { ...preview, dataset: { kind: 'step-preview', id } }
  }

  async joinSides(connection: Connection, recipe: Recipe, table: string): Promise<JoinSides> {
    const left = await this.relation(connection, recipe)
    return { left, right: await this.relation(connection, { from: table, steps: [] }), table }
  }

  private async bind(
    connection: Connection,
    recipe: Recipe,
  ): Promise<{ description: RecipeDescription; versions: unknown[] }> {
    const versions = new Map<string, unknown>()
    const description = await describeRecipe(connection, recipe, async (name) => {
      if (versions.has(tableKey(name))) return
      const table = await this.catalog.require(name)
      await connection.run(
        `CREATE TEMP VIEW IF NOT EXISTS ${identifier(name)} AS ${await table.scan(connection)}`,
      )
      versions.set(tableKey(name), [table.id, table.version])
    })
    return { description, versions: [...versions.values()] }
  }
}

/** Groups come out of DuckDB in any order, so they are shown by their keys unless a later step orders them. */
function inReadableOrder(sql: string, steps: readonly Step[]): string {
  const last = steps.filter((step) => !['maps', 'filters'].includes(rowEffect(step))).at(-1)
  return last?.op === 'group' || last?.op === 'pivot' ? `${sql} ORDER BY ALL` : sql
}
