import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import type { ReactNode } from 'react'
import { Area, Bar, Line, Symbols, type BarShapeProps, type DotItemDotProps } from 'recharts'
import type { Markers } from './markers'
import { cellAt, valueAt, type Mark, type PlotRow } from './marks'
import type { PlotLayout } from './plot-layout'
import { DIMMED, isSelected, type ChartSelection } from './selection'

const CROWDED_ROWS = 120
const LABEL_HEIGHT = 14
/** With more, the legend alone names them. */
const MOST_NAMED_HOLLOWS = 6

interface Props {
  spec: ChartSpec
  data: ChartData
  mark: Mark
  layout: PlotLayout
  markers: Markers | undefined
  selection: ChartSelection | undefined
}

export function PlotMark(props: Props): ReactNode {
  const { data, mark, selection: { series = [] } = {} } = props
  const member = data.series[mark.series]
  const opacity = member === undefined || series.length === 0 || series.includes(member) ? 1 : DIMMED
  return mark.shape === 'bar' ? <Bars {...props} opacity={opacity} /> : <Curve {...props} opacity={opacity} />
}

function Bars({ spec, mark, layout, selection, opacity }: Props & { opacity: number }): ReactNode {
  const { fields, hollow, label, series } = mark
  const { rows, valueLabel } = layout

  function drawBar({ x, y, width, height, payload }: BarShapeProps): ReactNode {
    const row = payload as PlotRow
    const isHollow = cellAt(row, hollow) !== null
    const cell = cellAt(row, isHollow ? hollow : fields[0])
    if (!row.point || cell === null) return null
    const colour = mark.byCategory?.get(row.point.x) ?? mark.colour
    const [top, size] = [Math.min(y, y + height), Math.abs(height)]
    const labelY = spec.stacked ? top + size / 2 + 4 : Number(cell) < 0 ? top + size + 12 : top - 5
    return (
      <g data-series={series} opacity={isSelected(selection, row.point.x) ? opacity : DIMMED}>
        <rect
          {...{ x, y: top, width, height: size }}
          fill={isHollow ? 'transparent' : colour}
          // Bars a pixel wide would fade without an outline.
          stroke={isHollow || rows.length > CROWDED_ROWS ? colour : undefined}
        />
        {valueLabel && (!spec.stacked || size >= LABEL_HEIGHT) && (
          <PlotText
            x={x + width / 2}
            y={labelY}
            isOnMark={spec.stacked && valueLabel(cell).length * 6 < width}
          >
            {valueLabel(cell)}
          </PlotText>
        )}
      </g>
    )
  }

  return (
    <Bar
      name={label}
      isAnimationActive={false}
      dataKey={(row: PlotRow) => valueAt(row, fields[0]) ?? valueAt(row, hollow)}
      stackId={spec.stacked ? 'stack' : undefined}
      maxBarSize={56}
      shape={drawBar}
    />
  )
}

function Curve({ spec, data, mark, layout, markers, opacity }: Props & { opacity: number }): ReactNode {
  const { shape, colour, fields, hollow, label, series } = mark
  const { rows, valueLabel } = layout
  const [field, highField] = fields
  const isCrowded = rows.length > CROWDED_ROWS
  // With a grain a missing value is a gap. Without one it only means that another series has that x.
  const gaps = data.grain !== null
  const value = (row: PlotRow | undefined): number | null => valueAt(row, field)
  const band = (row: PlotRow): number[] | null => {
    const [low, high] = [value(row), valueAt(row, highField)]
    return low === null || high === null ? null : [low, high]
  }

  // A point with no neighbour has no line to lie on.
  const isAlone = (index: number): boolean =>
    rows.length === 1 || (gaps && value(rows[index - 1]) === null && value(rows[index + 1]) === null)
  const allDots = shape === 'scatter' || valueLabel !== undefined
  const hasDots = markers || allDots || rows.some((row, index) => value(row) !== null && isAlone(index))
  const dot = hasDots ? drawDot : false

  function drawDot({ cx, cy, index }: DotItemDotProps): ReactNode {
    const cell = cellAt(rows[index], field)
    const marker = markers?.byValue.get(cellAt(rows[index], markers.field))
    if (cell === null || cx === undefined || cy === undefined || !(marker || allDots || isAlone(index)))
      return null
    return (
      <g key={index} data-series={series} opacity={opacity}>
        {marker ? (
          <Symbols cx={cx} cy={cy} type={marker.shape} size={isCrowded ? 16 : 44} fill={marker.colour} />
        ) : (
          <circle cx={cx} cy={cy} r={rows.length > 200 ? 1.5 : 3} fill={colour} fillOpacity={0.8} />
        )}
        {valueLabel && (
          <PlotText x={cx} y={cy - 8} anchor={index === 0 ? 'start' : 'middle'}>
            {valueLabel(cell)}
          </PlotText>
        )}
      </g>
    )
  }

  const hollows = rows.filter((row) => cellAt(row, hollow) !== null)
  const { from, to } = layout.x.domain
  function drawHollow({ cx, cy, index }: DotItemDotProps): ReactNode {
    const row = rows[index]
    if (!row || cellAt(row, hollow) === null || cx === undefined || cy === undefined) return null
    const share = (row.x - from) / (to - from)
    const before = hollows[hollows.indexOf(row) - 1]
    const hasRoom = !before || ((row.x - before.x) / (to - from)) * layout.size.width > 100
    const stroke = markers?.byValue.get(cellAt(row, markers.field))?.colour ?? colour
    return (
      <g key={index} data-series={series} data-hollow opacity={opacity}>
        <circle cx={cx} cy={cy} r={4} fill="var(--raised)" stroke={stroke} strokeWidth={1.5} />
        {data.series.length <= 1 && hollows.length <= MOST_NAMED_HOLLOWS && hasRoom && (
          <PlotText
            x={cx}
            y={cy < 30 ? cy + 18 : cy - 9}
            anchor={share < 0.05 ? 'start' : share > 0.95 ? 'end' : 'middle'}
          >
            {spec.hollow?.label}
          </PlotText>
        )}
      </g>
    )
  }

  const curve = {
    name: label,
    isAnimationActive: false,
    connectNulls: !gaps,
    stroke: colour,
    opacity,
    'data-series': series,
    activeDot: { r: 3.5, fill: colour, stroke: 'var(--raised)', 'data-series': series },
  }
  if (shape === 'band') {
    return (
      <Area
        {...curve}
        dataKey={band}
        activeDot={false}
        fill={colour}
        fillOpacity={0.2}
        strokeOpacity={0.3}
        strokeWidth={0.75}
      />
    )
  }
  // Over zones, a line across a gap would seem to give the missing days a category.
  const isBridged = shape === 'line' && gaps && !spec.zones && rows.some((row) => !row.point)
  return (
    <>
      {/* Shows only across gaps, such as weekends, where it leads the eye without claiming values. */}
      {isBridged && (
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
      {shape === 'area' ? (
        <Area
          {...curve}
          dataKey={value}
          dot={dot}
          stackId={spec.stacked ? 'stack' : undefined}
          fill={colour}
          fillOpacity={spec.stacked ? 0.5 : 0.15}
          strokeWidth={1.5}
        />
      ) : (
        <Line
          {...curve}
          dataKey={value}
          dot={dot}
          strokeWidth={shape === 'scatter' ? 0 : markers ? 0.75 : 1.5}
          strokeLinejoin="round"
        />
      )}
      {hollows.length > 0 && (
        <Line
          {...curve}
          dataKey={(row: PlotRow) => valueAt(row, hollow)}
          dot={drawHollow}
          activeDot={false}
          stroke="none"
        />
      )}
    </>
  )
}

interface TextProps {
  x: number
  y: number
  anchor?: 'start' | 'middle' | 'end'
  isOnMark?: boolean
  children: ReactNode
}

/** Off a mark, an outline in the card's colour keeps it legible over lines. */
function PlotText({ x, y, anchor = 'middle', isOnMark, children }: TextProps): ReactNode {
  const paint = isOnMark
    ? { fill: 'var(--raised)' }
    : { fill: 'var(--text)', stroke: 'var(--raised)', strokeWidth: 3, strokeLinejoin: 'round' as const }
  return (
    <text x={x} y={y} textAnchor={anchor} fontSize={11} paintOrder="stroke" {...paint}>
      {children}
    </text>
  )
}
