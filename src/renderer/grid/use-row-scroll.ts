import { useCallback, useLayoutEffect, useRef, useState, type RefObject } from 'react'

/** Well below the tallest element that any browser lays out. */
const MAX_SCROLL = 4_000_000
const WHEEL_LINE = 28

export interface RowScroll {
  /** How far the content is scrolled, in its own pixels. */
  top: number
  left: number
  width: number
  height: number
  /** The height to give the scroller's child. */
  scrollHeight: number
  scrollTo: (top: number) => void
}

/**
 * Scrolls content of any height. Past `MAX_SCROLL` the scrollbar is only a scale model: dragging it moves
 * in proportion, while the wheel and the keyboard still move by true pixels, so every row can be reached.
 */
export function useRowScroll(scrollerRef: RefObject<HTMLElement | null>, contentHeight: number): RowScroll {
  const [view, setView] = useState({ top: 0, left: 0, width: 0, height: 0 })
  const placed = useRef({ top: 0, scrollTop: 0 })
  const maxTop = Math.max(0, contentHeight - view.height)
  const travel = Math.min(maxTop, MAX_SCROLL)

  const scrollTo = useCallback(
    (wanted: number) => {
      const element = scrollerRef.current
      if (!element) return
      const top = Math.max(0, Math.min(wanted, maxTop))
      element.scrollTop = maxTop && (top / maxTop) * travel
      placed.current = { top, scrollTop: element.scrollTop }
      setView((old) => ({ ...old, top }))
    },
    [scrollerRef, maxTop, travel],
  )

  // Keeps the same rows on view when the content or the window changes size.
  useLayoutEffect(() => scrollTo(placed.current.top), [scrollTo])

  useLayoutEffect(() => {
    const element = scrollerRef.current
    if (!element) return
    const measure = (): void => {
      const { scrollTop, scrollLeft, clientWidth, clientHeight } = element
      if (scrollTop !== placed.current.scrollTop) {
        const top = scrollTop >= travel - 1 ? maxTop : Math.round((scrollTop / travel) * maxTop)
        placed.current = { top, scrollTop }
      }
      setView({ top: placed.current.top, left: scrollLeft, width: clientWidth, height: clientHeight })
    }
    const wheel = (event: WheelEvent): void => {
      if (event.ctrlKey || event.shiftKey) return
      event.preventDefault()
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE
      element.scrollLeft += event.deltaX * unit
      scrollTo(placed.current.top + Math.round(event.deltaY * unit))
    }
    const observer = new ResizeObserver(measure)
    observer.observe(element)
    element.addEventListener('scroll', measure)
    if (maxTop > travel) element.addEventListener('wheel', wheel, { passive: false })
    return () => {
      observer.disconnect()
      element.removeEventListener('scroll', measure)
      element.removeEventListener('wheel', wheel)
    }
  }, [scrollerRef, maxTop, travel, scrollTo])

  return { ...view, top: Math.min(view.top, maxTop), scrollHeight: view.height + travel, scrollTo }
}
