import type { TileSuggestions } from '@shared/contract/dashboards'
import type { TableSummary } from '@shared/contract/tables'
import type { PipelineSummary } from '@shared/contract/pipelines'
import { kindOf, type Tile, type TileKind } from '@shared/dashboard/dashboard-schema'
import { defaultTitle } from '@shared/dashboard/tile-labels'
import { tidied } from '../chart-builder/edit-spec'

export type DataKind = Exclude<TileKind, 'text'>

/** The tile as it will be saved. An empty title follows the settings. */
export function finished(draft: Tile, title: string): Tile {
  const kind = kindOf(draft)
  const settings = draft.chart ? tidied(draft.chart) : draft[kind]
  return { ...draft, at: undefined, [kind]: { ...settings, title: title.trim() || defaultTitle(draft) } }
}

/** The best suggestion that the dashboard does not show already. */
export function nextSuggestion(
  kind: DataKind,
  suggestions: TileSuggestions,
  existing: readonly Tile[],
): Tile {
  const subject = (tile: Tile): string => `${tile[kind]?.table} ${defaultTitle(tile)}`
  const shown = new Set(existing.filter((tile) => tile[kind]).map(subject))
  const tiles = suggestions[kind].map((settings): Tile => ({ [kind]: settings }))
  return tiles.find((tile) => !shown.has(subject(tile))) ?? tiles[0] ?? {}
}

/** The most worked-on first: a table that others feed and that feeds none is likely the one that was made to be shown. */
export function tablesByRelevance(
  tables: readonly TableSummary[],
  pipelines: readonly PipelineSummary[],
): TableSummary[] {
  const built = pipelines.flatMap((pipeline) => pipeline.tables)
  const relevance = ({ name, layer, raw, rows }: TableSummary): number => {
    const inputs = built.find((table) => table.name === name)?.inputs.length ?? 0
    const isRead = built.some((table) => table.inputs.includes(name))
    return (
      (raw || rows === 0 ? -20 : 0) +
      ['other', 'bronze', 'silver', 'gold'].indexOf(layer) * 3 +
      (isRead ? 0 : 2) +
      Math.min(inputs, 2)
    )
  }
  return tables
    .filter(({ error }) => !error)
    .sort((a, b) => relevance(b) - relevance(a) || (b.rows ?? 0) - (a.rows ?? 0))
}
