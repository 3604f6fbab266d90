import type { ReactNode } from 'react'
import { Area, Bar, Line, Symbols, type DotItemDotProps } from 'recharts'
import type { Markers } from './markers'
import { valueAt, type Mark, type PlotRow } from './marks'

interface Props {
  mark: Mark
  rows: readonly PlotRow[]
  stacked: boolean
  /** With a grain a missing value is a gap. Without one it only means that another series has that x. */
  gaps: boolean
  /** Whether a dotted line crosses gaps. Over zones it would seem to give the missing days a category. */
  bridged: boolean
  markers: Markers | undefined
}

export function PlotMark({
  mark: { shape, colour, fields, label },
  rows,
  stacked,
  gaps,
  bridged,
  markers,
}: Props): ReactNode {
  const [field, highField] = fields
  const isCrowded = rows.length > 120
  const value = (row: PlotRow | undefined): number | null => valueAt(row, field)
  const band = (row: PlotRow): number[] | null => {
    const [low, high] = [value(row), valueAt(row, highField)]
    return low === null || high === null ? null : [low, high]
  }

  // A point with no neighbour has no line to lie on.
  const isAlone = (index: number): boolean =>
    rows.length === 1 || (gaps && value(rows[index - 1]) === null && value(rows[index + 1]) === null)
  const hasDots =
    markers || shape === 'scatter' || rows.some((row, index) => value(row) !== null && isAlone(index))
  const dot = hasDots ? drawDot : false

  function drawDot({ cx, cy, index }: DotItemDotProps): ReactNode {
    const marker = markers?.byValue.get(rows[index]?.point?.cells[markers.field])
    if (marker && value(rows[index]) !== null) {
      const size = isCrowded ? 16 : 44
      return <Symbols key={index} cx={cx} cy={cy} type={marker.shape} size={size} fill={marker.colour} />
    }
    if (value(rows[index]) === null || !(isAlone(index) || shape === 'scatter')) return null
    return (
      <circle key={index} cx={cx} cy={cy} r={rows.length > 200 ? 1.5 : 3} fill={colour} fillOpacity={0.8} />
    )
  }

  const common = { name: label, isAnimationActive: false }
  const curve = {
    ...common,
    connectNulls: !gaps,
    stroke: colour,
    activeDot: { r: 3.5, fill: colour, stroke: 'var(--raised)' },
  }
  const stackId = stacked ? 'stack' : undefined
  const shapes: Record<Mark['shape'], ReactNode> = {
    line: (
      <>
        {/* Shows only across gaps, such as weekends, where it leads the eye without claiming values. */}
        {gaps && bridged && rows.some((row) => !row.point) && (
          <Line
            {...curve}
            dataKey={value}
            connectNulls
            dot={false}
            activeDot={false}
            strokeDasharray="2 4"
            strokeOpacity={0.6}
          />
        )}
        <Line
          {...curve}
          dataKey={value}
          dot={dot}
          strokeWidth={markers ? 0.75 : 1.5}
          strokeLinejoin="round"
        />
      </>
    ),
    scatter: <Line {...curve} dataKey={value} dot={dot} strokeWidth={0} />,
    area: (
      <Area
        {...curve}
        dataKey={value}
        dot={dot}
        stackId={stackId}
        fill={colour}
        fillOpacity={stacked ? 0.5 : 0.15}
        strokeWidth={1.5}
      />
    ),
    band: (
      <Area
        {...curve}
        dataKey={band}
        activeDot={false}
        fill={colour}
        fillOpacity={0.2}
        strokeOpacity={0.3}
        strokeWidth={0.75}
      />
    ),
    // Bars a pixel wide would fade without an outline.
    bar: (
      <Bar
        {...common}
        dataKey={value}
        stackId={stackId}
        fill={colour}
        stroke={isCrowded ? colour : undefined}
        maxBarSize={56}
      />
    ),
  }
  return shapes[shape]
}
