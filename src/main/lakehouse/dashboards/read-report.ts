import type { RequestInput, RequestName, RequestResult } from '@shared/contract'
import type { Report, ReportQuery } from '@shared/contract/dashboards'
import { isSameName, tablesOf } from '@shared/dashboard/dashboard-schema'
import { placed } from '@shared/dashboard/layout'
import { choicesQuery, describeFilters, startingView, tileQuery } from '@shared/dashboard/page-view'
import { fromProblem, TarnError, toProblem } from '@shared/errors'
import { freshnessOf } from '@shared/freshness'
import { readChoices } from '../../explore/dashboard/read-choices'
import { readTile } from '../../explore/dashboard/read-tile'
import type { Lakehouse } from '../lakehouse'
import { listDashboards } from './list-dashboards'
import { tileSource } from './tile-source'

/** The part of a workspace that a report reads. */
interface OpenFolder {
  lakehouse: Lakehouse
  call<Name extends RequestName>(
    name: Name,
    input: RequestInput<Name>,
    signal: AbortSignal,
  ): Promise<RequestResult<Name>>
}

/** Every figure of a dashboard, as `view` or else its file has it filtered. A tile that fails holds its error. */
export async function readReport(
  workspace: OpenFolder,
  query: ReportQuery,
  signal: AbortSignal,
): Promise<Report> {
  const entries = await listDashboards(workspace.lakehouse.root)
  const entry =
    entries.find(({ name }) => name === query.name) ??
    entries.find(({ name }) => isSameName(name, query.name))
  if (!entry) {
    const names = entries.map(({ name }) => name).join(', ')
    throw new TarnError(`There is no dashboard named ${query.name}.`, {
      hint: names ? `The dashboards are ${names}.` : 'This folder has none yet.',
      code: 'usage',
    })
  }
  if ('error' in entry.content) throw fromProblem(entry.content.error)

  const { dashboard } = entry.content
  const source = tileSource(workspace.lakehouse)
  const view = query.view ?? startingView(dashboard)
  const page = { dashboard, view, choices: await readChoices(source, choicesQuery(dashboard, view), signal) }
  const pipelines = await workspace.call('pipelines.list', {}, signal)
  const tables = await workspace.call('tables.list', {}, signal)

  const tiles: Report['tiles'] = []
  for (const [index, tile] of placed(dashboard.tiles).entries()) {
    if (tile.text) {
      tiles.push({ tile })
      continue
    }
    const freshness = freshnessOf(pipelines, tablesOf([tile]), tables)
    const warning = freshness ? `${freshness.label}: ${freshness.reason}` : undefined
    // A tile is not narrowed by a click on itself, and a page that cannot be clicked must say so.
    const own = view.selections.filter((selection) => selection.tile === index && !selection.isBrush)
    try {
      const data = await readTile(source, tileQuery(page, tile, index), signal)
      const notes = [...data.notes, ...own.map(({ label }) => `Shown whole. The other tiles show ${label}`)]
      // The page shows one value of a picker, so it must not carry the others.
      const chart = data.chart && { ...data.chart, choices: [] }
      tiles.push({ tile, warning, data: { ...data, chart, notes } })
    } catch (error) {
      signal.throwIfAborted()
      // A hint may list columns that the report's reader was not meant to see.
      tiles.push({ tile, error: { message: toProblem(error).message } })
    }
  }
  const { title, description } = dashboard
  return {
    title,
    description,
    timeZone: view.timeZone,
    filters: describeFilters(page),
    madeAt: new Date().toISOString(),
    tiles,
  }
}
