import { rm } from 'node:fs/promises'
import path from 'node:path'
import { listing } from '../../src/main/cli/listing'
import { median } from './measure'
import { runProcess, tarn, type CommandLine, type ProcessRun } from './process'
import type { Target } from './report'

/** A whole process that starts in the lakehouse's folder and writes its tables there. */
export interface Contender {
  name: string
  command: CommandLine
  /** The folders that it writes, its tables' first. They are removed before each run. */
  outputs: [tables: string, ...others: string[]]
  /** For one so slow that a second run would not be worth the wait. */
  once?: boolean
}

export interface Standing {
  name: string
  /** The median. */
  seconds: number
  /** The highest of all runs. */
  peakMegabytes: number
  runs: ProcessRun[]
}

export function tarnRun(pipeline: string): Contender {
  return { name: 'tarn', command: tarn('run', '.', pipeline), outputs: ['Tables', '.tarn'] }
}

/** Runs the contenders in turn, so that a busy machine slows them alike. Their last tables stay in place. */
export async function contest(root: string, contenders: Contender[], rounds: number): Promise<Standing[]> {
  const entries = contenders.map((contender) => ({ ...contender, runs: [] as ProcessRun[] }))
  for (let round = 0; round < rounds; round++) {
    for (const { name, command, outputs, once, runs } of entries) {
      if (once && round > 0) continue
      for (const output of outputs) await rm(path.join(root, output), { recursive: true, force: true })
      const run = await runProcess(command, { cwd: root })
      console.error(`${name}: ${run.seconds.toFixed(2)} s, ${Math.round(run.peakMegabytes)} MB`)
      runs.push(run)
    }
  }
  return entries.map(({ name, runs }) => ({
    name,
    runs,
    seconds: median(runs.map((run) => run.seconds)),
    peakMegabytes: Math.max(...runs.map((run) => run.peakMegabytes)),
  }))
}

/** Ratios are to the first standing. */
export function printStandings(standings: Standing[]): void {
  const rounded = (value: number): number => Number(value.toFixed(2))
  const times = ({ runs }: Standing): number[] => runs.map((run) => run.seconds)
  console.log(
    listing(standings, {
      Contender: ({ name }) => name,
      Runs: ({ runs }) => runs.length,
      'Median s': ({ seconds }) => rounded(seconds),
      Fastest: (standing) => rounded(Math.min(...times(standing))),
      Slowest: (standing) => rounded(Math.max(...times(standing))),
      Ratio: ({ seconds }) => rounded(seconds / (standings[0]?.seconds ?? NaN)),
      'Peak MB': ({ peakMegabytes }) => Math.round(peakMegabytes) || null,
    }),
  )
}

/** A target for one contender's time divided by another's; none if either did not run. */
export function timeRatio(
  caseName: string,
  standings: Standing[],
  names: [over: string, under: string],
  goal: Pick<Target, 'bound' | 'limit'>,
): Target[] {
  const [over, under] = names.map((wanted) => standings.find(({ name }) => name === wanted))
  if (!over || !under) return []
  return [
    { measure: `${caseName}: time, ${names.join(' / ')}`, value: over.seconds / under.seconds, ...goal },
  ]
}
