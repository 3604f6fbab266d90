import { z } from 'zod'
import type { ChartSpec, Grain } from '../chart-spec'
import type { Cell, Column } from '../columns'
import {
  type Dashboard,
  dashboardSchema,
  type KpiSpec,
  type PivotSpec,
  type Tile,
  tileSchema,
} from '../dashboard/dashboard-schema'
import type { Span } from '../dashboard/periods'
import type { Problem } from '../errors'
import { type Filter, filterSchema } from '../filter'
import { timeZoneSchema } from '../time-zone'
import type { ChartData } from './charts'
import type { Exported } from './export'
import { takes } from './request'

const nameSchema = z
  .string()
  .regex(/^[^./\\][^/\\]*$/, 'A dashboard is named after its file, without the folder.')

export interface DashboardEntry {
  name: string
  /** Relative to the lakehouse. */
  file: string
  /** Changes with the file's text. Null for one made from a pipeline's charts, which has no file until it is edited. */
  revision: string | null
  content: { dashboard: Dashboard } | { error: Problem }
}

/** A span of the page's wall clock. It applies to a tile's time column, or to `column` in tiles of `table`. */
const timeFilterSchema = z.object({
  start: z.int(),
  end: z.int(),
  table: z.string().optional(),
  column: z.string().optional(),
})
export type TimeFilter = z.infer<typeof timeFilterSchema>

const cellSchema = z.string().nullable()

const tileQuerySchema = z.object({
  tile: tileSchema,
  timeZone: timeZoneSchema.default('UTC'),
  /** Each applies if the tile's table has a column of its name. */
  filters: z.array(filterSchema).default([]),
  times: z.array(timeFilterSchema).default([]),
  pick: cellSchema.optional(),
})
export type TileQuery = z.infer<typeof tileQuerySchema>

/** `marked` narrows the rows to those of one mark of the tile. */
const rowsQuerySchema = tileQuerySchema.extend({
  marked: tileQuerySchema.pick({ filters: true, times: true }).optional(),
})
export type RowsQuery = z.infer<typeof rowsQuerySchema>

/** Tiles, with what may be filtered next: the values of these columns, and with `dates` whole days. */
const preparationSchema = z.object({
  queries: z.array(tileQuerySchema),
  columns: z.array(z.string()),
  dates: z.boolean(),
})
export type Preparation = z.infer<typeof preparationSchema>

const choicesQuerySchema = z.object({
  tiles: z.array(tileSchema),
  columns: z.array(z.string()),
  timeZone: timeZoneSchema,
})
export type ChoicesQuery = z.infer<typeof choicesQuerySchema>

const pageViewSchema = z.object({
  timeZone: timeZoneSchema,
  range: dashboardSchema.shape.range,
  values: z.array(z.object({ column: z.string(), values: z.array(cellSchema) })),
  selections: z.array(
    z.object({
      tile: z.int(),
      label: z.string(),
      filters: z.array(filterSchema),
      times: z.array(timeFilterSchema),
      isBrush: z.boolean(),
    }),
  ),
  picks: z.array(z.object({ tile: z.int(), value: cellSchema })),
})

/** What a dashboard's filters can be set to. */
export interface PageChoices {
  /** From the first to the last day of any tile. Null where none has a time. */
  days: Span | null
  /** Whether any tile's time is a timestamp. Dates alone are the same in every zone. */
  hasTimestamps: boolean
  filters: { column: string; values: Cell[]; omitted: number }[]
  /** The columns of the tiles' tables that a filter could be added for. */
  columns: string[]
}

export interface PeriodValue {
  span: Span
  value: Cell
}

/** Two spans of like length. The current one is unfinished where the data ends within it. */
export interface KpiComparison {
  current: PeriodValue
  previous: PeriodValue
  isUnfinished: boolean
}

export interface KpiData {
  value: Cell
  /** The days that the value is of. Null for a table without a time. */
  span: Span | null
  /** The value of each period, oldest first. A period that the data or the range cuts short is partial. */
  trend: (PeriodValue & { isPartial: boolean })[]
  /** The comparison, or in words why there is none. Null where none is called for. */
  change: KpiComparison | { reason: string } | null
}

/** A value of a pivot's row or column: text, or the start of a period. */
export type PivotKey = Cell | number

export interface PivotData {
  columns: PivotKey[]
  /** Each group comes before its members. The last row has no keys, and is the total. */
  rows: {
    keys: PivotKey[]
    /** For each column and then for all columns, one cell for each of the pivot's values. */
    cells: Cell[][]
  }[]
  /** Left out for being too many. The totals include them. */
  omitted: { rows: number; columns: number }
}

export interface TileData {
  kpi?: KpiData
  chart?: ChartData
  pivot?: PivotData
  /** The page's filters that this tile does not follow: their columns, or "date". */
  unreached: string[]
  /** What else a reader must know about these figures. */
  notes: string[]
  /** Whether pre-aggregated rows gave the answer. */
  isFromSummary: boolean
}

/** First guesses for a table, best first. */
export interface TileSuggestions {
  columns: Column[]
  kpi: KpiSpec[]
  chart: ChartSpec[]
  pivot: PivotSpec[]
  /** The period that suits a time column of the table. */
  grain: Grain
}

/** A dashboard with all its figures, as an exported page holds it. */
export interface Report {
  title: string
  description?: string
  timeZone: string
  filters: string[]
  /** ISO 8601. */
  madeAt: string
  tiles: { tile: Tile; data?: TileData; error?: Problem; warning?: string }[]
}

const reportSchema = z.object({ name: nameSchema, view: pageViewSchema.optional() })
export type ReportQuery = z.infer<typeof reportSchema>

export const dashboardRequests = {
  'dashboards.list': takes(z.object({})).returns<DashboardEntry[]>(),
  /** Makes a new file, named after the title. */
  'dashboards.create': takes(z.object({ dashboard: dashboardSchema })).returns<DashboardEntry>(),
  /** Refused where the file is no longer at `revision`. */
  'dashboards.save': takes(
    z.object({ name: nameSchema, revision: z.string().nullable(), dashboard: dashboardSchema }),
  ).returns<DashboardEntry>(),
  'dashboards.delete': takes(z.object({ name: nameSchema })).returns(),
  /** Null where the user closed the save dialog. Only the desktop can make a PDF. */
  'dashboards.export': takes(reportSchema.extend({ format: z.enum(['html', 'pdf']) })).returns<Omit<
    Exported,
    'warnings'
  > | null>(),

  'tiles.data': takes(tileQuerySchema).returns<TileData>(),
  /** The rows behind a tile, for the grid. */
  'tiles.rows': takes(rowsQuerySchema).returns<{ table: string; filters: Filter[] }>(),
  'tiles.choices': takes(choicesQuerySchema).returns<PageChoices>(),
  /** Pre-aggregates large tables, so that the next filter is answered at once. Not complete where some would be too large. */
  'tiles.prepare': takes(preparationSchema).returns<{ isComplete: boolean }>(),
  'tiles.suggest': takes(z.object({ table: z.string() })).returns<TileSuggestions>(),
}
