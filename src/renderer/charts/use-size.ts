import { useCallback, useState, type RefCallback } from 'react'

export interface Size {
  width: number
  height: number
}

/** An element's size, null until it is laid out. Waiting for it spares drawing a chart at a guess and again. */
export function useSize(): [RefCallback<HTMLElement>, Size | null] {
  const [size, setSize] = useState<Size | null>(null)
  const observe = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(() => {
      const { offsetWidth: width, offsetHeight: height } = element
      if (width > 0 && height > 0) setSize({ width, height })
    })
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  return [observe, size]
}
