import type { AppEvent } from '@shared/contract/events'
import { useEffect, useEffectEvent } from 'react'
import { bridge } from './bridge'

export function useAppEvent<Type extends AppEvent['type']>(
  type: Type,
  listener: (event: Extract<AppEvent, { type: Type }>) => void,
): void {
  const onEvent = useEffectEvent((event: AppEvent) => {
    if (event.type === type) listener(event as Extract<AppEvent, { type: Type }>)
  })
  useEffect(() => bridge.subscribe((event) => onEvent(event)), [])
}
