import { useRef, type ReactNode } from 'react'

interface Props {
  width: number
  /** Null gives the column back its automatic width. */
  onResize: (width: number | null) => void
}

/** The right edge of a header. From the keyboard, + and - do the same. */
export function ResizeHandle({ width, onResize }: Props): ReactNode {
  const leftEdge = useRef(0)
  return (
    <div
      title="Drag to resize, double-click to fit"
      className="absolute inset-y-0 -right-px w-1.5 cursor-col-resize touch-none select-none hover:bg-accent"
      onPointerDown={(event) => {
        leftEdge.current = event.clientX - width
        event.currentTarget.setPointerCapture(event.pointerId)
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) onResize(event.clientX - leftEdge.current)
      }}
      onDoubleClick={() => onResize(null)}
    />
  )
}
