import type { Target } from './report'

export const PEERS = ['duckdb', 'polars', 'pandas', 'spark'] as const
export type Peer = (typeof PEERS)[number]

export interface Settings {
  runs: number
  /** The input's size, where 1 is the size that the targets are for. */
  scale: number
  peers: readonly Peer[]
  /** Empty, and removed after the case. */
  folder: string
}

/** Prints its measurements and returns its targets. Throws if a result is wrong. */
export type Case = (settings: Settings) => Promise<Target[]>

export function scaled(count: number, scale: number): number {
  return Math.max(1, Math.round(count * scale))
}
