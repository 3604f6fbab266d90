import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import clsx from 'clsx'
import { memo, useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react'
import { calendarLayout, CELL, MONTH_HEADING, WEEKDAY_HEADING, type CalendarLayout } from './calendar-layout'
import { shadesOf } from './calendar-shades'
import { valueAt, type Mark } from './marks'
import { PointTooltip } from './point-tooltip'
import { DIMMED, isSelected, type Interaction } from './selection'
import { monthLabel } from './time-axis'
import { useSize } from './use-size'

const KEY_DAYS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 }

interface Props extends Interaction {
  spec: ChartSpec
  data: ChartData
  marks: readonly Mark[]
}

/** A day with the tooltip, and the middle of its cell within the calendar's frame. */
interface ActiveDay {
  at: number
  left: number
  top: number
}

/** A cell for each day, coloured by its value. Fills its parent. */
export function Calendar({ spec, data, marks, selection, onMarkClick }: Props): ReactNode {
  const [frame, size] = useSize()
  const [active, setActive] = useState<ActiveDay | null>(null)
  const days = useMemo(() => data.points.map(({ x }) => Number(x)), [data])
  const layout = useMemo(() => size && calendarLayout(days, size), [days, size])
  const point = data.points.find(({ x }) => x === active?.at)

  function activate(svg: Element, at: number | undefined, reveal = false): void {
    const cell = svg.querySelector(`[data-day="${at}"]`)
    if (reveal) cell?.scrollIntoView({ block: 'nearest' })
    const [box, outer] = [cell, svg.closest('[data-calendar]')].map((element) =>
      element?.getBoundingClientRect(),
    )
    if (at === undefined || !box || !outer) return setActive(null)
    setActive({ at, left: box.x + box.width / 2 - outer.x, top: box.y + box.height / 2 - outer.y })
  }

  function dayUnder({ target }: MouseEvent): number | undefined {
    const day = (target as Element).closest<SVGElement>('[data-day]')?.dataset.day
    return day === undefined ? undefined : Number(day)
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && point) return onMarkClick?.({ x: point.x }, event)
    const step = KEY_DAYS[event.key]
    if (!step) return
    event.preventDefault()
    const wanted = active ? active.at + step * grainMs.day : -Infinity
    const next = step > 0 ? days.find((day) => day >= wanted) : days.findLast((day) => day <= wanted)
    activate(event.currentTarget, next ?? active?.at ?? days[0], true)
  }

  return (
    <div ref={frame} data-calendar className="relative h-full">
      {layout && (
        <div className="flex h-full overflow-y-auto">
          <svg
            role="application"
            aria-label={`${spec.title} chart`}
            tabIndex={0}
            width={layout.width}
            height={layout.height}
            className={clsx(
              'm-auto shrink-0 tabular-nums select-none not-focus-visible:outline-none',
              onMarkClick && point && 'cursor-pointer',
            )}
            onMouseOver={(event) => activate(event.currentTarget, dayUnder(event))}
            onMouseLeave={() => setActive(null)}
            onFocus={({ currentTarget }) => active ?? activate(currentTarget, days[0])}
            onBlur={() => setActive(null)}
            onKeyDown={onKeyDown}
            onClick={(event) => {
              const x = dayUnder(event)
              if (x !== undefined) onMarkClick?.({ x }, event)
            }}
          >
            <Months {...{ spec, data, marks, selection, layout }} />
          </svg>
        </div>
      )}
      {size && layout && active && point && (
        <div
          aria-live="polite"
          className="pointer-events-none absolute z-10"
          style={{ left: active.left, top: active.top }}
        >
          <div
            className="absolute -translate-1/2 rounded-sm border-2 border-text"
            style={{ width: layout.cell + 2, height: layout.cell + 2 }}
          />
          <div
            className="absolute w-max"
            style={{
              [active.left > size.width / 2 ? 'right' : 'left']: layout.cell / 2 + 4,
              [active.top > size.height / 2 ? 'bottom' : 'top']: 0,
            }}
          >
            <PointTooltip {...{ spec, data, marks, point }} />
          </div>
        </div>
      )}
    </div>
  )
}

/** Memoised, since the tooltip moves far more often than the days change. */
const Months = memo(function Months({
  spec,
  data,
  marks: [mark],
  selection,
  layout,
}: Props & { layout: CalendarLayout }) {
  const { cell, months } = layout
  const { shadeOf } = shadesOf(spec, data)
  const points = new Map(data.points.map((point) => [point.x, point]))
  const isLabelled = cell >= CELL.labelled
  const inset = isLabelled ? 1 : 0.5

  function drawDay({ at, x, y }: (typeof months)[number]['days'][number], index: number): ReactNode {
    const point = points.get(at)
    const hollow = valueAt({ point }, mark?.hollow)
    const value = hollow ?? valueAt({ point }, mark?.fields[0])
    const shade = value === null ? undefined : shadeOf(value)
    const edge = hollow === null ? inset : inset + 1
    return (
      <g
        key={at}
        data-day={point && at}
        data-hollow={hollow === null ? undefined : true}
        opacity={!point || isSelected(selection, at) ? 1 : DIMMED}
      >
        <rect
          {...{ x: x + edge, y: y + edge, width: cell - 2 * edge, height: cell - 2 * edge }}
          rx={cell / 8}
          fill={hollow === null ? (shade?.colour ?? 'var(--hover)') : 'transparent'}
          stroke={hollow === null ? undefined : shade?.colour}
          strokeWidth={2}
        />
        {isLabelled && (
          <text
            x={x + cell / 2}
            y={y + cell / 2}
            dy="0.35em"
            fill={shade && hollow === null ? shade.ink : 'var(--muted)'}
          >
            {index + 1}
          </text>
        )}
      </g>
    )
  }

  return months.map(({ start, left, top, days }) => (
    <g
      key={start}
      aria-hidden
      transform={`translate(${left} ${top})`}
      textAnchor="middle"
      fontSize={cell < 24 ? 9 : 11}
    >
      <text
        x={inset}
        y={MONTH_HEADING - 5}
        textAnchor="start"
        fontSize={11}
        fontWeight={500}
        fill="var(--text)"
      >
        {monthLabel(start)}
      </text>
      {[...(isLabelled ? 'MTWTFSS' : '')].map((letter, column) => (
        <text
          key={column}
          x={(column + 0.5) * cell}
          y={MONTH_HEADING + WEEKDAY_HEADING - 4}
          fontSize={9}
          fill="var(--muted)"
        >
          {letter}
        </text>
      ))}
      {days.map(drawDay)}
    </g>
  ))
})
