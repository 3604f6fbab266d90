import { useEffect, useEffectEvent } from 'react'

/** Carries values from anywhere in the window to the components that listen. */
export class Channel<Value> {
  private readonly listeners = new Set<(value: Value) => void>()

  send(value: Value): void {
    for (const listener of [...this.listeners]) listener(value)
  }

  subscribe(listener: (value: Value) => void): () => void {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }
}

/** Listens for as long as the component is mounted. */
export function useChannel<Value>(channel: Channel<Value>, handler: (value: Value) => void): void {
  const onValue = useEffectEvent(handler)
  useEffect(() => channel.subscribe((value) => onValue(value)), [channel])
}
