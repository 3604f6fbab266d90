import { DAY_MS } from './demo-file'

const MIDSUMMER = Date.UTC(2000, 6, 22)

/** The northern season: 1 in late July, and -1 in late January. */
export function summer(time: number): number {
  return Math.cos((2 * Math.PI * (time - MIDSUMMER)) / (365.25 * DAY_MS))
}
