import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { drawnFields, marksOf, softened, valueAt } from './marks'
import { numberTicks } from './number-axis'

export interface Shade {
  label: string
  colour: string
  /** For text on that colour. */
  ink: string
}

interface Shades {
  /** Those that some day has, from low to high. */
  shades: Shade[]
  shadeOf: (value: number) => Shade
}

const OUTSIDE: Shade = { label: 'In no zone', colour: 'var(--border-strong)', ink: 'var(--text)' }

/** A calendar's colours: its zones, or else round steps of one hue. A value on an edge belongs to the lower one. */
export function shadesOf(spec: ChartSpec, data: ChartData): Shades {
  const fields = marksOf(spec, data).flatMap(drawnFields)
  const values = data.points.flatMap((point) => fields.flatMap((field) => valueAt({ point }, field) ?? []))
  const steps = spec.zones
    ? spec.zones
        .map(({ color, ...zone }) => ({ ...zone, colour: softened(color), ink: inkOn(color) }))
        .sort((a, b) => a.from - b.from)
    : evenSteps(spec, values)
  const shadeOf = (value: number): Shade =>
    steps.find(({ from, to }) => value >= from && value <= to) ?? OUTSIDE
  const used = new Set(values.map(shadeOf))
  return { shades: [...steps, OUTSIDE].filter((shade) => used.has(shade)), shadeOf }
}

function evenSteps(spec: ChartSpec, values: readonly number[]): (Shade & { from: number; to: number })[] {
  if (values.length === 0) return []
  const range = { from: Math.min(...values), to: Math.max(...values) }
  const { values: edges, label } = numberTicks(range, 4, values.every(Number.isInteger), spec.number_format)
  return edges.slice(1).map((to, index, { length }) => {
    const from = edges[index] ?? to
    const strength = Math.round(length === 1 ? 100 : 18 + (82 * index) / (length - 1))
    return {
      from,
      to,
      label: `${label(from)} to ${label(to)}`,
      colour: `color-mix(in srgb, var(--series-1) ${strength}%, var(--raised))`,
      ink: strength > 60 ? 'var(--raised)' : 'var(--text)',
    }
  })
}

/** Black or white, whichever reads better on a colour written as #rrggbb. */
function inkOn(colour: string): string {
  const [red = 0, green = 0, blue = 0] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
  return 0.299 * red + 0.587 * green + 0.114 * blue > 128 ? '#000000' : '#ffffff'
}
