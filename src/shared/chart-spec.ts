import { z } from 'zod'
import { filterSchema } from './filter'
import { numberFormatSchema } from './number-format'
import { timeZoneSchema } from './time-zone'

// A chart as pipeline files declare it: see docs/charts.md. Parsing a parsed spec changes nothing.

/** From fine to coarse. */
export const grains = ['second', 'minute', 'hour', 'day', 'week', 'month', 'quarter', 'year'] as const
export type Grain = (typeof grains)[number]

export const chartTypes = ['line', 'area', 'bar', 'scatter', 'band', 'calendar'] as const
export const aggregates = [
  'avg',
  'sum',
  'min',
  'max',
  'median',
  'first',
  'last',
  'count',
  'distinct',
] as const
export type Aggregate = (typeof aggregates)[number]

const text = z.string().min(1)

/** Lets YAML give one item where a list is expected. */
const asList = (value: unknown): unknown => (value === undefined || Array.isArray(value) ? value : [value])

export const measureSchema = z.preprocess(
  (value) => (typeof value === 'string' ? { column: value } : value),
  z
    .strictObject({
      column: text.optional(),
      aggregate: z.enum(aggregates).optional().describe('How rows that share an x are combined.'),
      label: text.optional(),
    })
    .refine((measure) => measure.column !== undefined || measure.aggregate === 'count', {
      message: 'A y needs a column, unless its aggregate is count.',
    }),
)

/** A finer table with the same y, series and picker columns, shown as the user zooms in. */
const levelSchema = z.strictObject({ table: text, x: text, grain: z.enum(grains).optional() })

const color = z.string().regex(/^#[\da-fA-F]{6}$/, 'Write a color in quotes, such as "#00e400".')

const categorySchema = z.strictObject({ value: z.string(), color: color.optional() })

const zoneSchema = z
  .strictObject({
    from: z.number(),
    to: z.number(),
    label: text,
    color,
  })
  .refine((zone) => zone.from < zone.to, { message: 'A zone must end above its start.', path: ['to'] })

const markerSchema = z.strictObject({
  column: text,
  /** Names for its values. Those listed keep their look whichever others are in view. */
  labels: z.record(z.string(), text).default({}),
})

const hollowSchema = z.strictObject({
  column: text.describe('True for the points to mark, or a number that stands in where y has no value.'),
  label: text.describe('What is special about them, such as Provisional.'),
})

export const chartSpecSchema = z
  .strictObject({
    title: text.describe('Shown above the chart.'),
    description: text.optional().describe('Shown with the title.'),
    type: z.enum(chartTypes).default('line').describe('How the values are drawn.'),
    table: text.describe('The table to read.'),
    x: text.describe('A time, number or category column.'),
    grain: z.enum(grains).optional().describe('Groups a time x by this period.'),
    y: z
      .preprocess(asList, z.array(measureSchema).min(1))
      .describe('One or more columns. For a band: its low edge, its high edge, then any lines.'),
    series: text.optional().describe('A column whose values are drawn side by side.'),
    stacked: z.boolean().optional().describe('Stacks areas or bars.'),
    picker: text.optional().describe('A column whose values are shown one at a time.'),
    details: z.preprocess(asList, z.array(text)).optional().describe('More columns for the tooltip.'),
    marker: markerSchema
      .optional()
      .describe('One of the details, whose value gives each point of a line its shape and colour.'),
    hollow: hollowSchema.optional().describe('Draws some points hollow, under a label of their own.'),
    filters: z.array(filterSchema).optional().describe('Only the rows that pass all of these are drawn.'),
    sort: z.enum(['descending', 'ascending']).optional().describe('Orders the values of x by the first y.'),
    top: z.int().min(1).max(1000).optional().describe('Keeps this many values of x, in the order of sort.'),
    categories: z
      .array(categorySchema)
      .optional()
      .describe('Fixes the order of the values of x, and the colours of their bars.'),
    skip_gaps: z.boolean().optional().describe('Gives no room to periods without rows, such as weekends.'),
    rebase: z
      .number()
      .positive()
      .optional()
      .describe('Scales each line to start at this value, such as 100.'),
    time_zone: timeZoneSchema.optional().describe('The zone in which times are grouped and shown.'),
    number_format: numberFormatSchema.optional().describe('How the values are written.'),
    value_labels: z.boolean().optional().describe('Writes each value at its bar or point.'),
    unit: text.optional().describe('Follows values on the y axis and in the tooltip.'),
    x_label: text.optional().describe('Text for the x axis.'),
    y_label: text.optional().describe('Text for the y axis.'),
    zones: z.array(zoneSchema).optional().describe('Named, coloured ranges of the y axis.'),
    levels: z
      .array(levelSchema)
      .optional()
      .describe('Finer tables to show as you zoom in, from coarse to fine.'),
  })
  .superRefine((spec, context) => {
    const refuse = (message: string, ...path: (string | number)[]): void =>
      context.addIssue({ code: 'custom', message, path })
    if (spec.type === 'band' && spec.y.length < 2) refuse('A band needs two y columns: low, then high.', 'y')
    if (spec.stacked && spec.type !== 'area' && spec.type !== 'bar') {
      refuse('Only area and bar charts can be stacked.', 'stacked')
    }
    if (spec.marker && (spec.type !== 'line' || spec.series || spec.y.length > 1)) {
      refuse('Only a line chart with one y and no series can have a marker.', 'marker')
    }
    if (spec.marker && !spec.details?.includes(spec.marker.column)) {
      refuse(`List ${spec.marker.column} under details too.`, 'marker')
    }
    if (spec.type === 'calendar') {
      if (spec.series || spec.y.length > 1) refuse('A calendar has one y and no series.', 'type')
      if (spec.levels || (spec.grain ?? 'day') !== 'day') refuse('A calendar is always by day.', 'type')
    }
    if (spec.hollow && (spec.y.length > 1 || spec.stacked || spec.rebase)) {
      refuse('Only a chart with one y, neither stacked nor rebased, can have hollow points.', 'hollow')
    }
    if (isRanked(spec) && (spec.type !== 'bar' || spec.grain)) {
      refuse('Only a bar chart without a grain can be sorted by its values.', spec.sort ? 'sort' : 'top')
    }
    if (spec.categories && (spec.type !== 'bar' || spec.grain)) {
      refuse('Only a bar chart without a grain can list its categories.', 'categories')
    }
    if (spec.skip_gaps && (!spec.grain || spec.type === 'calendar')) {
      refuse('Skipping gaps needs a grain, and a type other than calendar.', 'skip_gaps')
    }
    if (spec.rebase && spec.type !== 'line') refuse('Only a line chart can be rebased.', 'rebase')
    const ranks = [spec, ...(spec.levels ?? [])].map(({ grain }) => (grain ? grains.indexOf(grain) : -1))
    const misplaced = ranks.slice(1).findIndex((rank, index) => rank >= (ranks[index] ?? -1))
    if (misplaced >= 0) {
      refuse('Each level needs a finer grain than the table before it.', 'levels', misplaced)
    }
  })

export type ChartSpec = z.infer<typeof chartSpecSchema>
export type Measure = ChartSpec['y'][number]
export type Level = z.infer<typeof levelSchema>

/** Every table that the chart may read, from coarse to fine. */
export function levelsOf({ type, table, x, grain, levels = [] }: ChartSpec): Level[] {
  return [{ table, x, grain: type === 'calendar' ? 'day' : grain }, ...levels]
}

/** Whether x is ordered by the values, and so is a list of categories whatever its type. */
export function isRanked({ sort, top }: { sort?: string; top?: number }): boolean {
  return sort !== undefined || top !== undefined
}

export function drawsTable(chart: ChartSpec, name: string): boolean {
  return levelsOf(chart).some(({ table }) => table.toLowerCase() === name.toLowerCase())
}

/** A scatter chart draws each row, unless it is asked to combine them. */
export function drawsEachRow({ type, grain, y }: Pick<ChartSpec, 'type' | 'grain' | 'y'>): boolean {
  return type === 'scatter' && !grain && y.every(({ aggregate }) => !aggregate)
}

/** What a file means by a y that names no aggregate. Changing this would change saved charts. */
function defaultAggregate({ type }: Pick<ChartSpec, 'type'>, index: number): Aggregate {
  if (type === 'band' && index < 2) return index === 0 ? 'min' : 'max'
  return type === 'bar' ? 'sum' : 'avg'
}

/** How the rows of a y are combined. Undefined where each row is drawn. */
export function aggregateOf(
  spec: Pick<ChartSpec, 'type' | 'grain' | 'y'>,
  index: number,
): Aggregate | undefined {
  return drawsEachRow(spec) ? undefined : (spec.y[index]?.aggregate ?? defaultAggregate(spec, index))
}
