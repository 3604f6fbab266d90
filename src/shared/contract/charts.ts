import { z } from 'zod'
import { chartSpecSchema, type ChartSpec, type Grain } from '../chart-spec'
import type { Cell, Column } from '../columns'
import { filterSchema } from '../filter'
import { timeZoneSchema } from '../time-zone'
import { datasetSchema } from './dataset'
import { takes } from './request'

/** A stretch of the x axis, both ends included. Times are epoch milliseconds, read off a clock in `ChartData.zone`. */
const rangeSchema = z.object({ from: z.number(), to: z.number() })
export type Range = z.infer<typeof rangeSchema>

/** A dataset, or a SELECT that is run for each request. */
const rowsSchema = z.union([datasetSchema, z.object({ sql: z.string() })])
export type ChartRows = z.infer<typeof rowsSchema>

const chartQuerySchema = z.object({
  spec: chartSpecSchema,
  /** Read in place of the spec's table. */
  rows: rowsSchema.optional(),
  /** A value of the picker column. The first, where it is absent or no longer exists. */
  pick: z.string().nullable().optional(),
  /** As well as the spec's own. */
  filters: z.array(filterSchema).optional(),
  /** In place of the spec's own. */
  timeZone: timeZoneSchema.optional(),
  range: rangeSchema.optional(),
  /** An index into `levelsOf(spec)`, in place of the level that suits the range. */
  level: z.int().min(0).optional(),
})
export type ChartQuery = z.infer<typeof chartQuerySchema>

export type AxisKind = 'time' | 'number' | 'category'

/** One y, or one of the details, for one value of the series column. */
export interface ChartField {
  label: string
  /** An index into `ChartData.series`, or 0 where the chart has no series column. */
  series: number
  /** An index into the spec's `y`. Null for a detail. */
  measure: number | null
  /** Set on the field that holds the values to draw hollow. Its `measure` is null. */
  hollow?: true
}

export interface ChartPoint {
  /** A number, epoch milliseconds, or a category. */
  x: number | Cell
  /** One for each field. */
  cells: Cell[]
  /** Whether periods are missing between the point before and this one. */
  afterGap: boolean
  /** With `skip_gaps`: its place among the periods that have rows, counted before downsampling. */
  slot?: number
}

export interface ChartData {
  axis: AxisKind
  /** The zone's name where x is a timestamp. A date has no zone: whoever wrote it chose where its day begins. */
  zone: string | null
  /** The table and grain on view. */
  table: string
  /** Every table that the rows come from, as far as that is known. */
  tables: readonly string[]
  xColumn: Column
  grain: Grain | null
  /** The first and last x for this pick, whatever the range. Null for categories, and without rows. */
  extent: Range | null
  /** With `skip_gaps` and a range: the nearest x on each side of it. */
  beyond?: { before: number | null; after: number | null }
  choices: Cell[]
  pick: Cell
  series: Cell[]
  /** How many picker and series values were left out for being too many. */
  omitted: { choices: number; series: number }
  /** What reading the rows left out or could not keep exact. */
  warnings: readonly string[]
  fields: ChartField[]
  points: ChartPoint[]
  /** How many points the range held before it was downsampled, or cut to its `top`. */
  totalPoints: number
}

export interface ChartGuess {
  columns: Column[]
  chart: Omit<ChartSpec, 'title' | 'table'>
}

export const chartRequests = {
  'chart.data': takes(chartQuerySchema).returns<ChartData>(),
  'chart.guess': takes(z.object({ rows: rowsSchema })).returns<ChartGuess>(),
}
