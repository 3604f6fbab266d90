import { titleOf } from '@shared/dashboard/dashboard-schema'
import { sqlTokens, unquote } from '@shared/sql-tokens'
import { listCharts } from '../../explore/chart-builder/saved-charts'
import { listDashboardFiles } from '../../explore/dashboard/dashboard-files'
import { listQueries } from '../../explore/named-queries'
import { type Pipeline, pipelineFile, tableKey } from '../definition/pipeline'
import { Binder } from './binder'
import { type Following, rewriteOrName } from './follow-tables'
import { mapsIn, Place } from './place'
import {
  contentOf,
  renameInChart,
  renameInPageFilter,
  renameInTile,
  type ShapeOf,
  shapesOf,
} from './rename-in-charts'
import { checkedShape, renameInSql } from './rename-in-sql'
import { goneNames, type Shape } from './shape'

const isChanged = (shape: Shape): boolean => goneNames(shape).length > 0

/** Follows an edit into all that shows the tables: charts, dashboards and saved queries. */
export async function followCharts(
  following: Following,
  pipelines: Pipeline[],
  isTrusted: boolean,
): Promise<void> {
  const { root, rewrites, shapes } = following
  const shapeOf: ShapeOf = (table) => shapes.get(String(table))

  for (const { name, spec } of pipelines) {
    for (const [index, chart] of (spec?.charts ?? []).entries()) {
      const levels = await shapesOf(chart, shapeOf)
      if (!levels.some(isChanged)) continue
      const place = new Place('Chart', `${chart.title} in ${name}`)
      await rewrites.changeYaml(place, pipelineFile(name), ({ charts }) =>
        renameInChart(place, mapsIn(charts)[index] ?? {}, levels),
      )
    }
  }
  for (const { file, content } of await listCharts(root)) {
    if ('error' in content) continue
    const place = new Place('Saved chart', content.spec.title)
    await rewrites.changeYaml(place, file, async (chart) => {
      if (content.sql === undefined) return renameInChart(place, chart, await shapesOf(chart, shapeOf))
      const query = await followQuery(following, place, content.sql, isTrusted)
      if (query) renameInChart(place, Object.assign(chart, { sql: query.sql }), [query.shape])
    })
  }
  await followDashboards(following, shapeOf)
  for (const { name, file, content } of await listQueries(root)) {
    if ('error' in content) continue
    const place = new Place('Saved query', name)
    const text = await rewrites.text(file)
    await rewrites.setText(place, file, (await followQuery(following, place, text, isTrusted))?.sql ?? text)
  }
}

async function followDashboards({ root, rewrites }: Following, shapeOf: ShapeOf): Promise<void> {
  for (const { file, content } of await listDashboardFiles(root)) {
    if (!file || 'error' in content) continue
    const { title, tiles, filters } = content.dashboard
    const all: Shape[] = []
    for (const [index, tile] of tiles.entries()) {
      const levels = await shapesOf(contentOf(tile), shapeOf)
      all.push(...levels)
      if (!levels.some(isChanged)) continue
      const place = new Place('Tile', `${titleOf(tile)} on ${title}`)
      await rewrites.changeYaml(place, file, (page) =>
        renameInTile(place, mapsIn(page.tiles)[index] ?? {}, levels),
      )
    }
    for (const [index, { column, label = column }] of all.some(isChanged) ? filters.entries() : []) {
      const place = new Place('Filter', `${label} on ${title}`)
      await rewrites.changeYaml(place, file, (page) => renameInPageFilter(place, page, index, all))
    }
  }
}

/** Null where the SQL stays as it is. */
async function followQuery(
  { root, connection, shapes }: Following,
  place: Place,
  sql: string,
  isTrusted: boolean,
): Promise<{ sql: string; shape: Shape } | null> {
  const named = sqlTokens(sql)
    .map(({ text }) => unquote(text))
    .filter((word) => shapes.isChanged(word))
  if (named.length === 0) return null
  const binder = new Binder(root, connection)
  const tables = await binder.parse(sql).then(
    (parsed) => parsed.tables.map(({ name }) => name),
    () => named,
  )
  const inputs = new Map<string, Shape>()
  for (const table of tables) inputs.set(tableKey(table), await shapes.get(table))
  return rewriteOrName(place, { sql, inputs, isTrusted }, async () => {
    const renamed = await renameInSql(binder, place, sql, inputs)
    const shape = await checkedShape(place, inputs, (side) =>
      binder.columns(side === 'before' ? sql : renamed, inputs, side),
    )
    return shape && { sql: renamed, shape }
  })
}
