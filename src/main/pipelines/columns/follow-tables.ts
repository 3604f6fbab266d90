import { toProblem } from '@shared/errors'
import type { Recipe } from '@shared/wrangler/step-schema'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import { bindParameters } from '../../duckdb/sql-text'
import { type Pipeline, pipelineFile, type Query, tableKey, type TableNode } from '../definition/pipeline'
import type { Engine } from '../engine'
import { lookupSql } from '../tables/table-computation'
import { Binder } from './binder'
import { type EditedShape, editedShape } from './find-renames'
import { mapsIn, Place, type Settings } from './place'
import { renameInExpectation, renameInSettings } from './rename-in-settings'
import { checkedShape, renameInSql } from './rename-in-sql'
import { renameInSteps } from './rename-in-steps'
import type { Rewrites } from './rewrites'
import { goneNames, type Inputs, type Shape, unchanged } from './shape'

const UNTRUSTED = 'Tarn does not check SQL that came with the folder until you trust it.'

/** The shapes of the tables that an edit reaches. Any other is as it is stored. */
export class TableShapes {
  private readonly known = new Map<string, Shape>()

  constructor(private readonly engine: Engine) {}

  set(table: string, shape: Shape): void {
    this.known.set(tableKey(table), shape)
  }

  /** It has no columns if the table is not built. */
  async get(table: string): Promise<Shape> {
    const known = this.known.get(tableKey(table))
    return known ?? unchanged((await this.engine.findTable(table).catch(() => null))?.columns ?? [])
  }

  isChanged(table: string): boolean {
    return goneNames(this.known.get(tableKey(table)) ?? unchanged([])).length > 0
  }
}

/** What one edit's readers are followed with. */
export interface Following {
  root: string
  connection: Connection
  shapes: TableShapes
  rewrites: Rewrites
}

/** Runs `rewrite`, and falls back on a search for the names where the reader cannot be bound as it is now. */
export async function rewriteOrName<Result>(
  place: Place,
  reader: { sql: string; inputs: Inputs; isTrusted: boolean },
  rewrite: () => Promise<Result>,
): Promise<Result | null> {
  const [unbuilt] = [...reader.inputs].find(([, { before }]) => before.length === 0) ?? []
  let reason = reader.isTrusted ? `It cannot be checked until ${unbuilt} is built.` : UNTRUSTED
  try {
    if (reader.isTrusted && !unbuilt) return await rewrite()
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error
    reason = `It cannot be checked against the tables as they are built: ${toProblem(sqlError(error)).message}`
  }
  place.leaveIfNamed(reader.sql, reader.inputs.values(), reason)
  return null
}

/** Follows an edit through the views and tables of one pipeline. */
export class PipelineFollower {
  private readonly views = new Map<string, Shape>()
  private readonly binder: Binder
  private readonly file: string

  constructor(
    private readonly following: Following,
    { name, spec }: Pipeline,
    private readonly isTrusted: boolean,
  ) {
    const fill = (sql: string): string => bindParameters(sql, (each) => spec?.parameters[each]?.value ?? null)
    this.binder = new Binder(following.root, following.connection, fill)
    this.file = pipelineFile(name)
  }

  /** The edited table itself. Null if its columns cannot be known. */
  async edited(old: TableNode, node: TableNode): Promise<EditedShape | null> {
    const bind = async (version: TableNode): Promise<Shape['before'] | null> => {
      await this.followViews(version)
      return this.binder
        .columns(version.query.sql, await this.inputsOf(version.query), 'after')
        .catch(() => null)
    }
    const before = (await bind(old)) ?? (await this.following.shapes.get(node.name)).before
    const after = await bind(node)
    if (!after) return null
    const shape = editedShape(old, node, before, after)
    await this.followSettings(node, shape)
    return shape
  }

  async reader(node: TableNode): Promise<void> {
    await this.followViews(node)
    const { name, spec, query } = node
    const { from, steps = [] } = spec
    const place = new Place('Table', name)
    const shape =
      from === undefined
        ? await this.followSql(place, query)
        : await this.followSteps(place, node, { from, steps })
    await this.followSettings(node, shape ?? (await this.following.shapes.get(name)))
  }

  private async followViews({ views }: TableNode): Promise<void> {
    const { root, connection } = this.following
    for (const view of views.filter(({ name }) => !this.views.has(tableKey(name)))) {
      const shape =
        view.kind === 'sql'
          ? await this.followSql(new Place('View', view.name), view.query)
          : unchanged(await connection.columns(lookupSql(root, view.file)).catch(() => []))
      this.views.set(tableKey(view.name), shape ?? unchanged([]))
    }
  }

  private async followSql(place: Place, query: Query): Promise<Shape | null> {
    const { binder, isTrusted } = this
    const { rewrites } = this.following
    const inputs = await this.inputsOf(query)
    const sql = await rewrites.text(query.file)
    let renamed = sql
    const shape = await rewriteOrName(place, { sql, inputs, isTrusted }, async () => {
      renamed = await renameInSql(binder, place, sql, inputs)
      const bind = (side: 'before' | 'after'): Promise<Shape['before']> =>
        binder.columns(side === 'before' ? sql : renamed, inputs, side)
      return (await checkedShape(place, inputs, bind)) ?? this.shapeIfLeft(query, inputs)
    })
    for (const column of shape ? goneNames(shape) : []) place.uses(column)
    await rewrites.setText(place, query.file, shape ? renamed : sql)
    return shape
  }

  private async followSteps(place: Place, { name, query }: TableNode, recipe: Recipe): Promise<Shape | null> {
    const inputs = await this.inputsOf(query)
    const result = await rewriteOrName(
      place,
      { sql: query.sql, inputs, isTrusted: this.isTrusted },
      async () => {
        const { steps, shape } = await renameInSteps(this.binder, place, recipe, inputs)
        if (!shape) return { steps, shape: await this.shapeIfLeft(query, inputs) }
        // A change feed's history adds columns after the steps' own.
        const all = await this.binder.columns(query.sql, inputs, 'before')
        return {
          steps,
          shape: { ...shape, before: all, after: [...shape.after, ...all.slice(shape.before.length)] },
        }
      },
    )
    for (const column of result ? goneNames(result.shape) : []) place.uses(column)
    await this.changeEntry(place, name, (entry) => {
      if (result && JSON.stringify(result.steps) !== JSON.stringify(recipe.steps)) entry.steps = result.steps
    })
    return result?.shape ?? null
  }

  /** A reader that is left as it is either fails, and keeps its rows, or loses the columns that it passed on. */
  private async shapeIfLeft({ sql }: Query, inputs: Inputs): Promise<Shape> {
    const before = await this.binder.columns(sql, inputs, 'before')
    const after = await this.binder.columns(sql, inputs, 'after').catch(() => before)
    return { before, after, renames: new Map() }
  }

  private async followSettings(node: TableNode, own: Shape): Promise<void> {
    const { name, spec, inputs, views } = node
    this.following.shapes.set(name, own)
    const tables = [...inputs.map((input) => ({ name: input })), ...views]
    const context = { node, own, inputs: await this.inputsOf({ tables }) }
    const settings = new Place('Keys and settings', name)
    await this.changeEntry(settings, name, (entry) => renameInSettings(this.binder, settings, entry, context))
    for (const [index, expectation] of spec.expectations.entries()) {
      const place = new Place('Expectation', `${expectation.name} of ${name}`)
      await this.changeEntry(place, name, (entry) =>
        renameInExpectation(this.binder, place, mapsIn(entry.expectations)[index] ?? {}, context),
      )
    }
  }

  private changeEntry(
    place: Place,
    table: string,
    change: (entry: Settings) => Promise<void> | void,
  ): Promise<void> {
    return this.following.rewrites.changeYaml(place, this.file, ({ tables }) =>
      change((tables as Record<string, Settings>)[table] ?? {}),
    )
  }

  private async inputsOf({ tables }: { tables: { name: string }[] }): Promise<Inputs> {
    const inputs = new Map<string, Shape>()
    for (const key of tables.map(({ name }) => tableKey(name)))
      inputs.set(key, this.views.get(key) ?? (await this.following.shapes.get(key)))
    return inputs
  }
}
