import { z } from 'zod'

// A chart as pipeline files declare it: see docs/charts.md. Parsing a parsed spec changes nothing.

/** From fine to coarse. */
export const grains = ['second', 'minute', 'hour', 'day', 'week', 'month', 'quarter', 'year'] as const
export type Grain = (typeof grains)[number]

export const chartTypes = ['line', 'area', 'bar', 'scatter', 'band'] as const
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

const measureSchema = z.preprocess(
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

const zoneSchema = z
  .strictObject({
    from: z.number(),
    to: z.number(),
    label: text,
    color: z.string().regex(/^#[\da-fA-F]{6}$/, 'Write a color in quotes, such as "#00e400".'),
  })
  .refine((zone) => zone.from < zone.to, { message: 'A zone must end above its start.', path: ['to'] })

const markerSchema = z.strictObject({
  column: text,
  /** Names for its values. Those listed keep their look whichever others are in view. */
  labels: z.record(z.string(), text).default({}),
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
export function levelsOf({ table, x, grain, levels = [] }: ChartSpec): Level[] {
  return [{ table, x, grain }, ...levels]
}

export function drawsTable(chart: ChartSpec, name: string): boolean {
  return levelsOf(chart).some(({ table }) => table.toLowerCase() === name.toLowerCase())
}

/** A scatter chart draws each row, unless it is asked to combine them. */
export function drawsEachRow({ type, grain, y }: ChartSpec): boolean {
  return type === 'scatter' && !grain && y.every(({ aggregate }) => !aggregate)
}

export function defaultAggregate({ type }: ChartSpec, index: number): Aggregate {
  if (type === 'band' && index < 2) return index === 0 ? 'min' : 'max'
  return type === 'bar' ? 'sum' : 'avg'
}
