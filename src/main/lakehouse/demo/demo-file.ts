export interface DemoFile {
  /** Relative to Files/raw. */
  path: string
  text: string
}

/** Generates one template's raw files, for the time up to `today`: a midnight in epoch milliseconds. */
export type DemoGenerator = (today: number) => Iterable<DemoFile>

export const MINUTE_MS = 60_000
export const HOUR_MS = 3_600_000
export const DAY_MS = 24 * HOUR_MS

export function isoDate(time: number): string {
  return new Date(time).toISOString().slice(0, 10)
}

/** A series of the demo that can be continued, a minute at a time. */
export interface LiveSeries {
  /** Also the name of its folder in Files/raw. */
  pipeline: string
  extension: string
  header?: string
  /** From the latest lines, makes the function that generates each following minute. */
  resume(recent: string[]): () => { start: number; lines: string[] }
}

export function minuteAfter(times: number[]): number {
  return (Math.floor(Math.max(...times) / MINUTE_MS) + 1) * MINUTE_MS
}
