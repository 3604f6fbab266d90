export interface Clock {
  now(): number
  /** Returns the function that calls the alarm off. */
  setAlarm(delayMs: number, ring: () => void): () => void
}

export const systemClock: Clock = {
  now: () => Date.now(),
  setAlarm(delayMs, ring) {
    const timer = setTimeout(ring, delayMs)
    return () => clearTimeout(timer)
  },
}
