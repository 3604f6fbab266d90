import { z } from 'zod'
import { aggregates, chartSpecSchema, grains, levelsOf, measureSchema } from '../chart-spec'
import { filterSchema } from '../filter'
import { numberFormatSchema } from '../number-format'
import { timeZoneSchema } from '../time-zone'

// dashboards/NAME.yaml: see docs/dashboards.md. It holds no SQL, so a stranger's dashboard is safe to show.
// Parsing a parsed dashboard changes nothing.

export const DASHBOARD_FORMAT = 1
export const GRID_COLUMNS = 12
export const MAX_TILE_HEIGHT = 24
export const MAX_PIVOT_LEVELS = 3
export const MAX_PIVOT_VALUES = 8
const MAX_TILES = 100

const text = z.string().min(1)

function oneOrMore<Item extends z.ZodType>(item: Item, most: number): z.ZodType<z.output<Item>[]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value]),
    z.array(item).min(1).max(most),
  )
}

/** Lets YAML name a column where settings for it are expected. */
const asColumn = (value: unknown): unknown => (typeof value === 'string' ? { column: value } : value)

const kpiSchema = z
  .strictObject({
    title: text,
    table: text,
    column: text.optional(),
    aggregate: z.enum(aggregates).default('sum'),
    grain: z.enum(grains).optional(),
    change: z.enum(['percent', 'difference', 'none']).optional(),
    good: z.enum(['up', 'down']).optional(),
    unit: text.optional(),
    number_format: numberFormatSchema.optional(),
    filters: z.array(filterSchema).optional(),
  })
  .refine(({ column, aggregate }) => column !== undefined || aggregate === 'count', {
    message: 'A KPI needs a column, unless its aggregate is count.',
  })

const groupSchema = z.preprocess(asColumn, z.strictObject({ column: text, grain: z.enum(grains).optional() }))

const pivotSchema = z.strictObject({
  title: text,
  table: text,
  rows: oneOrMore(groupSchema, MAX_PIVOT_LEVELS),
  columns: groupSchema.optional(),
  values: oneOrMore(measureSchema, MAX_PIVOT_VALUES),
  totals: z.boolean().optional(),
  number_format: numberFormatSchema.optional(),
  filters: z.array(filterSchema).optional(),
})

const textSchema = z.strictObject({ title: text, body: text.optional() })

const placeSchema = z
  .strictObject({
    x: z.int().min(0),
    y: z
      .int()
      .min(0)
      .max(MAX_TILES * MAX_TILE_HEIGHT),
    width: z.int().min(1),
    height: z.int().min(1).max(MAX_TILE_HEIGHT),
  })
  .refine(({ x, width }) => x + width <= GRID_COLUMNS, {
    message: `x and width add up to more than the page's ${GRID_COLUMNS} columns.`,
  })

export const tileKinds = ['kpi', 'chart', 'pivot', 'text'] as const
export type TileKind = (typeof tileKinds)[number]

export const tileSchema = z
  .strictObject({
    at: placeSchema.optional(),
    kpi: kpiSchema.optional(),
    chart: chartSpecSchema.optional(),
    pivot: pivotSchema.optional(),
    text: textSchema.optional(),
    /** The column that the page's date range applies to. */
    time: text.optional(),
    /** Columns whose filters on the page this tile does not follow. */
    ignore: oneOrMore(text, 100).optional(),
  })
  .refine((tile) => tileKinds.filter((kind) => tile[kind]).length === 1, {
    message: 'A tile has exactly one of kpi, chart, pivot and text.',
  })

const day = z.iso.date('Write a date such as 2024-03-31.')

const rangeSchema = z.union(
  [
    z.strictObject({ last_days: z.int().min(1).max(100_000) }),
    z
      .strictObject({ from: day, to: day })
      .refine(({ from, to }) => from <= to, 'The range ends before it begins.'),
  ],
  'Give last_days, or from and to as dates such as 2024-03-31.',
)

/** YAML reads 2024 and true as a number and a boolean, and values are compared as text. */
const valueSchema = z.union([z.null(), z.string(), z.union([z.int(), z.boolean()]).transform(String)])

const pageFilterSchema = z.preprocess(
  asColumn,
  z.strictObject({
    column: text,
    label: text.optional(),
    /** One value at a time, for tables whose values must never be combined. */
    single: z.boolean().optional(),
    values: z.array(valueSchema).optional(),
  }),
)

export const dashboardSchema = z.strictObject({
  title: text,
  description: text.optional(),
  time_zone: timeZoneSchema.optional(),
  range: rangeSchema.optional(),
  filters: z
    .array(pageFilterSchema)
    .max(20)
    .refine((filters) => new Set(filters.map(({ column }) => column.toLowerCase())).size === filters.length, {
      message: 'Two filters name the same column.',
    })
    .default([]),
  tiles: z.array(tileSchema).max(MAX_TILES).default([]),
})

export const dashboardFileSchema = dashboardSchema
  .extend({ format: z.literal(DASHBOARD_FORMAT) })
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The format belongs to the file.
  .transform(({ format, ...dashboard }) => dashboard)

export type Dashboard = z.output<typeof dashboardSchema>
export type Tile = z.output<typeof tileSchema>
export type Place = z.output<typeof placeSchema>
export type KpiSpec = z.output<typeof kpiSchema>
export type PivotSpec = z.output<typeof pivotSchema>
export type PivotGroup = z.output<typeof groupSchema>
export type PageFilter = z.output<typeof pageFilterSchema>
export type DateRange = z.output<typeof rangeSchema>

export function kindOf(tile: Tile): TileKind {
  return tileKinds.find((kind) => tile[kind]) ?? 'text'
}

export function titleOf(tile: Tile): string {
  return tile[kindOf(tile)]?.title ?? ''
}

/** Undefined for text. */
export function tableOf({ kpi, chart, pivot }: Tile): string | undefined {
  return (kpi ?? chart ?? pivot)?.table
}

/** Every table that the tiles may read, once each. */
export function tablesOf(tiles: readonly Tile[]): string[] {
  const names = tiles.flatMap((tile) =>
    tile.chart ? levelsOf(tile.chart).map(({ table }) => table) : (tableOf(tile) ?? []),
  )
  return [...new Set(names)]
}

/** As SQL compares the names of tables and columns. */
export function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}
