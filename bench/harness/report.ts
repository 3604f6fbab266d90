import os from 'node:os'
import { version } from '@duckdb/node-api'
import { listing } from '../../src/main/cli/listing'

export interface Comparison {
  measure: string
  base: number
  value: number
  /** The highest ratio of `value` to `base` that passes. */
  limit: number
}

/** Prints the figures with their ratios, and fails the process where one is past its limit. */
export function report(headings: { base: string; value: string }, comparisons: Comparison[]): void {
  const passes = ({ base, value, limit }: Comparison): boolean => value / base <= limit
  console.log(describeMachine())
  console.log(
    listing(comparisons, {
      Measure: ({ measure }) => measure,
      [headings.base]: ({ base }) => Number(base.toFixed(1)),
      [headings.value]: ({ value }) => Number(value.toFixed(1)),
      Ratio: ({ base, value }) => Number((value / base).toFixed(2)),
      Limit: ({ limit }) => limit,
      Result: (comparison) => (passes(comparison) ? 'pass' : 'FAIL'),
    }),
  )
  if (!comparisons.every(passes)) process.exitCode = 1
}

export interface Target {
  /** What `value` is, with its unit: "stocks: peak memory, MB". */
  measure: string
  value: number
  bound: 'under' | 'at most' | 'at least' | 'over'
  limit: number
}

const BOUNDS: Record<Target['bound'], (value: number, limit: number) => boolean> = {
  under: (value, limit) => value < limit,
  'at most': (value, limit) => value <= limit,
  'at least': (value, limit) => value >= limit,
  over: (value, limit) => value > limit,
}

function result({ value, bound, limit }: Target): 'met' | 'MISSED' | 'not measured' {
  if (Number.isNaN(value)) return 'not measured'
  return BOUNDS[bound](value, limit) ? 'met' : 'MISSED'
}

/** A miss fails the process only at scale 1: on a small input, start-up decides the ratios. */
export function reportTargets(targets: Target[], scale: number): void {
  if (targets.length === 0) return
  console.log(scale === 1 ? '\n== Targets' : `\n== Targets (meant for scale 1; this is scale ${scale})`)
  console.log(
    listing(targets, {
      Measure: ({ measure }) => measure,
      Value: ({ value }) => (Number.isNaN(value) ? null : Number(value.toFixed(2))),
      Target: ({ bound, limit }) => `${bound} ${limit.toLocaleString('en-US')}`,
      Result: (target) => result(target),
    }),
  )
  if (scale === 1 && targets.map(result).includes('MISSED')) process.exitCode = 1
}

export function describeMachine(): string {
  const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`
  const hardware = `${os.cpus()[0]?.model ?? os.arch()}, ${os.availableParallelism()} cores, ${memory}`
  return `${hardware}; ${os.type()} ${os.release()}; Node ${process.versions.node}, DuckDB ${version()}`
}
