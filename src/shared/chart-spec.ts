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
      /** How rows that share an x are combined. */
      aggregate: z.enum(aggregates).optional(),
      label: text.optional(),
    })
    .refine((measure) => measure.column !== undefined || measure.aggregate === 'count', {
      message: 'A y needs a column, unless its aggregate is count.',
    }),
)

/** A finer table with the same y, series and picker columns, shown as the user zooms in. */
const levelSchema = z.strictObject({ table: text, x: text, grain: z.enum(grains).optional() })

/** A named, coloured range of the y axis. */
const zoneSchema = z
  .strictObject({
    from: z.number(),
    to: z.number(),
    label: text,
    color: z.string().regex(/^#[\da-f]{6}$/i, 'Write a color in quotes, such as "#00e400".'),
  })
  .refine((zone) => zone.from < zone.to, { message: 'A zone must end above its start.', path: ['to'] })

/** One of the details, whose value gives each point of a line its shape and colour. */
const markerSchema = z.strictObject({
  column: text,
  /** Names for its values. Those listed keep their look whichever others are in view. */
  labels: z.record(z.string(), text).default({}),
})

export const chartSpecSchema = z
  .strictObject({
    title: text,
    description: text.optional(),
    type: z.enum(chartTypes).default('line'),
    table: text,
    /** A time, number or category column. */
    x: text,
    grain: z.enum(grains).optional(),
    /** For a band: its low edge, its high edge, then any lines. */
    y: z.preprocess(asList, z.array(measureSchema).min(1)),
    /** A column whose values are drawn side by side. */
    series: text.optional(),
    stacked: z.boolean().optional(),
    /** A column whose values are shown one at a time. */
    picker: text.optional(),
    /** More columns for the tooltip. */
    details: z.preprocess(asList, z.array(text)).optional(),
    marker: markerSchema.optional(),
    unit: text.optional(),
    x_label: text.optional(),
    y_label: text.optional(),
    zones: z.array(zoneSchema).optional(),
    /** From coarse to fine. */
    levels: z.array(levelSchema).optional(),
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
