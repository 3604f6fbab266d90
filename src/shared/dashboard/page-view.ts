import type { Cell } from '../columns'
import type { ChoicesQuery, PageChoices, TileQuery, TimeFilter } from '../contract/dashboards'
import type { Filter } from '../filter'
import { valueLabel } from '../value-label'
import { type Dashboard, type DateRange, type PageFilter, type Tile } from './dashboard-schema'
import { shifted, type Span, spanLabel } from './periods'

/** What a click or a drag in one tile chose. */
export interface Selection {
  /** An index into the dashboard's tiles. */
  tile: number
  label: string
  filters: Filter[]
  times: TimeFilter[]
  /** A drag narrows its own tile too, where a click leaves that whole. */
  isBrush: boolean
}

/** How a dashboard is being looked at. Its file gives the start, and holds no selections. */
export interface PageView {
  timeZone: string
  range?: DateRange
  /** By the column of a page filter. None means all. */
  values: { column: string; values: Cell[] }[]
  selections: Selection[]
  /** The value on view in each chart that has a picker of its own. */
  picks: { tile: number; value: Cell }[]
}

export function startingView({ time_zone, range, filters }: Dashboard): PageView {
  return {
    timeZone: time_zone ?? 'UTC',
    range,
    values: filters.flatMap(({ column, values }) => (values ? { column, values } : [])),
    selections: [],
    picks: [],
  }
}

export function choicesQuery({ tiles, filters }: Dashboard, { timeZone }: PageView): ChoicesQuery {
  return {
    tiles: tiles.map((tile) => ({ ...tile, at: undefined })),
    columns: filters.map(({ column }) => column),
    timeZone,
  }
}

/** The last days are those of the data, so that a dashboard of last year's files is not empty. */
export function rangeSpan(range: DateRange | undefined, { days }: PageChoices): Span | null {
  if (!range) return null
  if ('from' in range) return { start: Date.parse(range.from), end: shifted(Date.parse(range.to), 1, 'day') }
  return days && { start: shifted(days.end, -range.last_days, 'day'), end: days.end }
}

/** A filter that takes one value at a time always has one: the first, until another is chosen. */
export function chosenValues({ column, single }: PageFilter, view: PageView, choices: PageChoices): Cell[] {
  const chosen = view.values.find((other) => other.column === column)?.values ?? []
  if (!single) return chosen
  const offered = choices.filters.find((other) => other.column === column)?.values ?? []
  return (chosen.length > 0 ? chosen : offered).slice(0, 1)
}

export interface Page {
  dashboard: Dashboard
  view: PageView
  choices: PageChoices
}

/** What to ask for the tile at `index`. */
export function tileQuery({ dashboard, view, choices }: Page, tile: Tile, index: number): TileQuery {
  const range = rangeSpan(view.range, choices)
  const selections = view.selections.filter((selection) => selection.tile !== index || selection.isBrush)
  const chosen = dashboard.filters.flatMap((filter): Filter[] => {
    const values = chosenValues(filter, view, choices)
    return values.length > 0 ? [{ column: filter.column, operator: 'in', values }] : []
  })
  return {
    // Moving a tile changes none of its values.
    tile: { ...tile, at: undefined },
    timeZone: view.timeZone,
    filters: [...chosen, ...selections.flatMap(({ filters }) => filters)],
    times: [...(range ? [range] : []), ...selections.flatMap(({ times }) => times)],
    pick: view.picks.find((pick) => pick.tile === index)?.value,
  }
}

/** Everything that narrows the page, in words. */
export function describeFilters({ dashboard, view, choices }: Page): string[] {
  const range = rangeSpan(view.range, choices)
  const values = dashboard.filters.flatMap((filter) => {
    const chosen = chosenValues(filter, view, choices)
    return chosen.length > 0 ? `${filter.label ?? filter.column}: ${chosen.map(valueLabel).join(', ')}` : []
  })
  return [...(range ? [spanLabel(range)] : []), ...values, ...view.selections.map(({ label }) => label)]
}
