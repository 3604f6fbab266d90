import type { Range } from '@shared/contract/charts'
import { useState, type PointerEvent, type ReactNode } from 'react'

/** Less than this is a click. */
const MIN_DRAG = 6

interface Props {
  domain: Range
  /** The pixels from this element's edges to those of the plot. */
  inset: { left: number; right: number; top: number; bottom: number }
  onZoom: ((range: Range) => void) | undefined
  children: ReactNode
}

/** Works in pixels rather than on points, so that a drag can choose less than one period of a coarse level. */
export function DragToZoom({ domain, inset, onZoom, children }: Props): ReactNode {
  const [drag, setDrag] = useState<{ start: number; end: number } | null>(null)
  if (!onZoom) return children

  const plotWidth = (event: PointerEvent): number =>
    event.currentTarget.clientWidth - inset.left - inset.right
  function pixelOf(event: PointerEvent): number {
    const pixel = event.clientX - event.currentTarget.getBoundingClientRect().left - inset.left
    return Math.max(0, Math.min(pixel, plotWidth(event)))
  }
  const left = drag ? Math.min(drag.start, drag.end) : 0
  const width = drag ? Math.abs(drag.end - drag.start) : 0

  return (
    <div
      className="relative h-full select-none **:cursor-crosshair"
      onPointerDown={(event) => {
        if (event.button !== 0) return
        event.currentTarget.setPointerCapture(event.pointerId)
        setDrag({ start: pixelOf(event), end: pixelOf(event) })
      }}
      onPointerMove={(event) => drag && setDrag({ ...drag, end: pixelOf(event) })}
      onPointerUp={(event) => {
        const at = (pixel: number): number =>
          domain.from + (pixel / plotWidth(event)) * (domain.to - domain.from)
        if (width >= MIN_DRAG) onZoom({ from: at(left), to: at(left + width) })
      }}
      onLostPointerCapture={() => setDrag(null)}
    >
      {children}
      {width >= MIN_DRAG && (
        <div
          className="pointer-events-none absolute border-x border-accent bg-accent/10"
          style={{ left: inset.left + left, width, top: inset.top, bottom: inset.bottom }}
        />
      )}
    </div>
  )
}
