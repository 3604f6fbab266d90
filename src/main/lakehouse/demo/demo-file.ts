export interface DemoFile {
  /** Relative to Files/raw. */
  path: string
  text: string
}

/** Generates one template's raw files, for the time up to `today`: a midnight in epoch milliseconds. */
export type DemoGenerator = (today: number) => Iterable<DemoFile>

export const HOUR_MS = 3_600_000
export const DAY_MS = 24 * HOUR_MS

export function isoDate(time: number): string {
  return new Date(time).toISOString().slice(0, 10)
}
