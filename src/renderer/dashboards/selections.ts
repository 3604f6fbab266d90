import { type ChartSpec, levelsOf } from '@shared/chart-spec'
import type { Cell } from '@shared/columns'
import type { ChartData, Range } from '@shared/contract/charts'
import type { PivotKey, TimeFilter } from '@shared/contract/dashboards'
import { type Dashboard, isSameName, type PivotSpec } from '@shared/dashboard/dashboard-schema'
import { type Page, type PageView, type Selection } from '@shared/dashboard/page-view'
import { periodAt, type Span, spanLabel, widened } from '@shared/dashboard/periods'
import type { Filter } from '@shared/filter'
import { formatNumber } from '@shared/number-format'
import { valueLabel } from '@shared/value-label'
import type { ChartMark, ChartSelection } from '../charts/selection'
import type { PivotPlace } from '../tiles/pivot-view'

// What clicks and drags in tiles choose, as filters for the other tiles.

/** With what its own tile must highlight. */
export interface TileSelection extends Selection {
  marks?: ChartSelection
  place?: PivotPlace
}

export interface InteractiveView extends PageView {
  selections: TileSelection[]
}

export interface InteractivePage extends Page {
  view: InteractiveView
}

interface Condition {
  label: string
  filters?: Filter[]
  time?: TimeFilter
}

function oneOf(column: string, values: Cell[]): Condition {
  return {
    label: `${column}: ${values.map(valueLabel).join(', ')}`,
    filters: [{ column, operator: 'in', values }],
  }
}

function during(table: string, column: string, span: Span): Condition {
  return { label: spanLabel(span), time: { ...span, table, column } }
}

function selectionOf(tile: number, conditions: Condition[], isBrush = false): TileSelection {
  return {
    tile,
    label: conditions.map(({ label }) => label).join(' · '),
    filters: conditions.flatMap(({ filters }) => filters ?? []),
    times: conditions.flatMap(({ time }) => time ?? []),
    isBrush,
  }
}

/** With `adding`, the mark joins or leaves those of the earlier selection. Null where none is left. */
export function markSelection(
  tile: number,
  { table, x: column, series: seriesColumn, picker }: ChartSpec,
  data: ChartData,
  { x, series }: ChartMark,
  adding?: TileSelection,
): TileSelection | null {
  const earlier = data.axis === 'time' ? [] : (adding?.marks?.xs ?? [])
  const xs = earlier.includes(x) ? earlier.filter((other) => other !== x) : [...earlier, x]
  if (xs.length === 0) return null
  const grain = data.grain ?? (data.xColumn.kind === 'date' ? 'day' : null)
  const at = Math.floor(Number(x))
  const conditions = [
    data.axis === 'time'
      ? during(table, column, grain ? periodAt(at, grain) : { start: at, end: at + 1 })
      : oneOf(
          column,
          xs.map((value) => (value === null ? null : String(value))),
        ),
  ]
  const hasSeries = seriesColumn !== undefined && series !== undefined && earlier.length === 0
  if (hasSeries) conditions.push(oneOf(seriesColumn, [series]))
  if (picker && data.choices.length > 1) conditions.push(oneOf(picker, [data.pick]))
  return { ...selectionOf(tile, conditions), marks: { xs, series: hasSeries ? [series] : undefined } }
}

/** A drag along time takes the whole periods of the points within it, or those of the chart's finest grain. */
export function brushSelection(tile: number, spec: ChartSpec, data: ChartData, range: Range): TileSelection {
  if (data.axis !== 'time') {
    const [from, to] =
      data.xColumn.kind === 'integer'
        ? [Math.ceil(range.from), Math.floor(range.to)]
        : [range.from, range.to].map((end) => Number(end.toPrecision(6)))
    const ends = { from: from ?? range.from, to: to ?? range.to }
    const label = `${spec.x}: ${formatNumber(ends.from)} – ${formatNumber(ends.to)}`
    const column = data.xColumn.name
    const filters: Filter[] = [
      { column, operator: '>=', value: String(ends.from) },
      { column, operator: '<=', value: String(ends.to) },
    ]
    return selectionOf(tile, [{ label, filters }], true)
  }
  const inside = data.points.flatMap(({ x }) =>
    typeof x === 'number' && x >= range.from && x <= range.to ? x : [],
  )
  const [first, last] = [inside[0], inside.at(-1)]
  const finest = levelsOf(spec).at(-1)?.grain ?? (data.xColumn.kind === 'date' ? 'day' : 'second')
  const span =
    data.grain && first !== undefined && last !== undefined
      ? widened({ start: first, end: last + 1 }, data.grain)
      : widened({ start: Math.floor(range.from), end: Math.ceil(range.to) }, finest)
  return selectionOf(tile, [during(spec.table, spec.x, span)], true)
}

/** Null for the grand total, which is every row. */
export function pivotSelection(tile: number, spec: PivotSpec, place: PivotPlace): TileSelection | null {
  const keys: (PivotKey | undefined)[] = [...spec.rows.map((_, level) => place.row[level]), place.column]
  const conditions = [...spec.rows, spec.columns].flatMap((group, index) => {
    const key = keys[index]
    if (!group || key === undefined) return []
    return typeof key === 'number'
      ? during(spec.table, group.column, periodAt(key, group.grain ?? 'day'))
      : oneOf(group.column, [key])
  })
  return conditions.length > 0 ? { ...selectionOf(tile, conditions), place } : null
}

/** Sets a page filter, and drops the clicks that chose other values of its column. */
export function withValues(view: InteractiveView, column: string, values: Cell[]): InteractiveView {
  return {
    ...view,
    values: [
      ...view.values.filter((other) => other.column !== column),
      ...(values.length > 0 ? [{ column, values }] : []),
    ],
    selections: view.selections.filter(
      ({ filters }) => !filters.some((filter) => isSameName(filter.column, column)),
    ),
  }
}

/**
 * A tile has at most one click and one drag. Clicking the same again clears it.
 * A click on a value that the page shows one at a time moves the page to that value.
 */
export function withSelection(
  view: InteractiveView,
  { filters }: Dashboard,
  tile: number,
  selection: TileSelection | null,
): InteractiveView {
  const isReplaced = (other: TileSelection): boolean =>
    other.tile === tile && (selection?.isBrush || !other.isBrush)
  const isRepeated = view.selections.some((other) => isReplaced(other) && other.label === selection?.label)
  let next = { ...view, selections: view.selections.filter((other) => !isReplaced(other)) }
  if (!selection || (isRepeated && !selection.isBrush)) return next
  for (const filter of selection.filters) {
    const single = filters.find(({ column, single }) => single && isSameName(column, filter.column))
    if (single && 'values' in filter) next = withValues(next, single.column, filter.values.slice(-1))
  }
  return { ...next, selections: [...next.selections, selection] }
}
