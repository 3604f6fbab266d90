import { availableParallelism } from 'node:os'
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
  console.log(`Node ${process.versions.node} on ${process.platform}, ${availableParallelism()} cores`)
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
