import type { ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { Symbols } from 'recharts'
import { shadesOf } from './calendar-shades'
import { markersOf } from './markers'
import { cellAt, sharedMeasure, type Mark } from './marks'

const swatches: Record<Mark['shape'], string> = {
  line: 'h-0.5 w-3 rounded-full',
  band: 'h-2.5 w-3 rounded-xs opacity-30',
  area: 'h-2.5 w-3 rounded-xs',
  bar: 'h-2.5 w-3 rounded-xs',
  calendar: 'size-2.5 rounded-xs',
  scatter: 'mx-0.5 size-2 rounded-full',
}

export function Swatch({ mark }: { mark: Pick<Mark, 'shape' | 'colour'> | undefined }): ReactNode {
  return (
    <span
      aria-hidden
      data-swatch={mark?.shape}
      className={clsx('shrink-0', mark ? swatches[mark.shape] : 'w-3')}
      style={{ background: mark?.colour }}
    />
  )
}

export function HollowSwatch({
  mark: { shape, colour },
}: {
  mark: Pick<Mark, 'shape' | 'colour'>
}): ReactNode {
  const radius = shape === 'bar' || shape === 'calendar' ? 1.5 : 4
  return (
    <svg aria-hidden data-swatch className="size-3 shrink-0">
      <rect x={2} y={2} width={8} height={8} rx={radius} fill="none" stroke={colour} strokeWidth={1.5} />
    </svg>
  )
}

interface Props {
  spec: ChartSpec
  data: ChartData
  marks: readonly Mark[]
  shown: readonly Mark[]
  /** Given the labels of all the marks to hide. */
  onHide: (labels: string[]) => void
}

export function Legend({ spec, data, marks, shown, onHide }: Props): ReactNode {
  const isCalendar = spec.type === 'calendar'
  const heading = isCalendar ? marks[0]?.label : sharedMeasure(spec, data)
  const hollow = marks.find((mark) => data.points.some((point) => cellAt({ point }, mark.hollow) !== null))

  /** Hiding the last mark on view brings all of them back. */
  function toggle(mark: Mark, alone: boolean): void {
    const next = alone ? [mark] : marks.filter((other) => shown.includes(other) !== (other === mark))
    onHide(next.length > 0 ? marks.filter((other) => !next.includes(other)).map(({ label }) => label) : [])
  }

  return (
    <ul
      aria-label="Legend"
      className="flex min-w-0 flex-wrap gap-x-3 gap-y-0.5 *:flex *:max-w-56 *:items-center *:gap-1.5"
    >
      {heading && <li className="font-medium text-text">{heading}</li>}
      {isCalendar &&
        shadesOf(spec, data).shades.map(({ label, colour }) => (
          <li key={label}>
            <Swatch mark={{ shape: 'calendar', colour }} />
            {label}
          </li>
        ))}
      {(isCalendar ? [] : marks).map((mark, index) => {
        const entry = (
          <>
            <Swatch mark={mark} />
            <span className="truncate">{mark.label}</span>
          </>
        )
        return (
          <li key={index}>
            {marks.length === 1 ? (
              entry
            ) : (
              <button
                type="button"
                aria-pressed={shown.includes(mark)}
                title={`Show or hide ${mark.label}. With Shift, show it alone.`}
                className="flex min-w-0 cursor-pointer items-center gap-1.5 rounded-xs hover:text-text aria-[pressed=false]:line-through aria-[pressed=false]:*:first:opacity-25"
                onClick={({ shiftKey }) => toggle(mark, shiftKey)}
              >
                {entry}
              </button>
            )}
          </li>
        )
      })}
      {[...(markersOf(spec, data)?.byValue ?? [])].map(([value, { shape, colour, label }]) => (
        <li key={value}>
          <svg aria-hidden data-swatch className="size-3 shrink-0">
            <Symbols cx={6} cy={6} type={shape} size={44} fill={colour} />
          </svg>
          <span className="truncate">{label}</span>
        </li>
      ))}
      {hollow && (
        <li>
          <HollowSwatch mark={{ shape: hollow.shape, colour: 'var(--muted)' }} />
          {spec.hollow?.label}
        </li>
      )}
    </ul>
  )
}
