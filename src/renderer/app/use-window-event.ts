import { useEffect, useEffectEvent } from 'react'

export function useWindowEvent<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
): void {
  const onEvent = useEffectEvent(listener)
  useEffect(() => {
    const handle = (event: WindowEventMap[Type]): void => onEvent(event)
    window.addEventListener(type, handle)
    return () => window.removeEventListener(type, handle)
  }, [type])
}
