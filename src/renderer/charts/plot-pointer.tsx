import type { Range } from '@shared/contract/charts'
import clsx from 'clsx'
import { useState, type PointerEvent, type ReactNode } from 'react'

/** Less than this is a click. */
const MIN_DRAG = 6

interface Props {
  /** Ranges and positions here are all in the plot's own x. */
  domain: Range
  /** The pixels from this element's edges to those of the plot. */
  inset: { left: number; right: number; top: number; bottom: number }
  selected: readonly Range[]
  onDrag?: (range: Range) => void
  /** `series` is the `data-series` of whatever was under the pointer. */
  onClick?: (position: number, series: number | undefined, event: PointerEvent) => void
  children: ReactNode
}

/** Works in pixels rather than on points, so that a drag can choose less than one period of a coarse level. */
export function PlotPointer({ domain, inset, selected, onDrag, onClick, children }: Props): ReactNode {
  // As shares of the plot's width.
  const [drag, setDrag] = useState<{ start: number; end: number; moved: boolean; series?: string } | null>(
    null,
  )
  const span = domain.to - domain.from
  const at = (share: number): number => domain.from + share * span
  const shareAt = (position: number): number => Math.max(0, Math.min(1, (position - domain.from) / span))

  const plotWidth = (event: PointerEvent): number =>
    event.currentTarget.clientWidth - inset.left - inset.right
  function shareOf(event: PointerEvent): number {
    const pixel = event.clientX - event.currentTarget.getBoundingClientRect().left - inset.left
    return Math.max(0, Math.min(1, pixel / plotWidth(event)))
  }
  const dragged = drag?.moved &&
    onDrag && {
      from: at(Math.min(drag.start, drag.end)),
      to: at(Math.max(drag.start, drag.end)),
    }

  return (
    <div
      className={clsx(
        'relative h-full select-none',
        onDrag ? '**:cursor-crosshair' : onClick && '**:cursor-pointer',
      )}
      onPointerDown={(event) => {
        if (event.button !== 0 || !(onDrag ?? onClick)) return
        event.currentTarget.setPointerCapture(event.pointerId)
        const series = (event.target as Element).closest<SVGElement>('[data-series]')?.dataset.series
        setDrag({ start: shareOf(event), end: shareOf(event), moved: false, series })
      }}
      onPointerMove={(event) => {
        const end = shareOf(event)
        if (drag) setDrag({ ...drag, end, moved: Math.abs(end - drag.start) * plotWidth(event) >= MIN_DRAG })
      }}
      onPointerUp={(event) => {
        if (dragged) onDrag(dragged)
        else if (drag && !drag.moved)
          onClick?.(at(drag.start), drag.series ? Number(drag.series) : undefined, event)
      }}
      onLostPointerCapture={() => setDrag(null)}
    >
      {children}
      <div className="pointer-events-none absolute" style={inset}>
        {(dragged ? [dragged] : selected)
          .filter(({ from, to }) => to >= domain.from && from <= domain.to)
          .map(({ from, to }) => (
            <div
              key={from}
              className="absolute inset-y-0 border-x border-accent bg-accent/10"
              style={{ left: `${shareAt(from) * 100}%`, width: `${(shareAt(to) - shareAt(from)) * 100}%` }}
            />
          ))}
      </div>
    </div>
  )
}
