import { setTimeout as sleep } from 'node:timers/promises'
import pLimit from 'p-limit'
import type { SimulationState } from '@shared/contract/demo'
import { TarnError, toProblem } from '@shared/errors'
import type { Engine } from '../../pipelines/engine'
import type { Runner } from '../../pipelines/run/runner'
import { readDemoRecord } from './demo-record'
import { liveReadings } from './device-readings'
import { LiveFeed } from './live-feed'
import { liveTicks } from './stock-ticks'

const SERIES = [liveTicks, liveReadings]
const REST_MS = 1000

/**
 * Feeds the demo's ticks and devices, and runs those two pipelines after each batch. It leaves the folder's
 * triggers as they are, so nothing else starts, and nothing outlasts the switch.
 */
export class Simulation {
  private readonly switching = pLimit(1)
  private current: { stop: AbortController; ended: Promise<void> } | null = null

  constructor(
    private readonly engine: Engine,
    private readonly runner: Runner,
  ) {}

  async state(): Promise<SimulationState> {
    if (this.current) return 'on'
    // A record from a newer release is offered, so that switching on can say why it is refused.
    return (await readDemoRecord(this.engine.database.root).catch(() => true)) ? 'off' : 'unavailable'
  }

  start(): Promise<void> {
    return this.switching(async () => {
      if (this.current) return
      const { root } = this.engine.database
      const sizes = await readDemoRecord(root)
      if (!sizes) {
        throw new TarnError('Live data is simulated only in a demo folder.', {
          hint: 'Choose Try the demo, or run tarn demo on an empty folder.',
        })
      }
      const feeds = await Promise.all(SERIES.map((series) => LiveFeed.open(root, sizes, series)))
      const stop = new AbortController()
      const ended = this.stream(feeds, stop.signal)
        .catch((error: unknown) => this.engine.emit({ type: 'problem', problem: toProblem(error) }))
        .finally(() => {
          this.current = null
          this.engine.emit({ type: 'simulation-changed' })
        })
      this.current = { stop, ended }
      this.engine.emit({ type: 'simulation-changed' })
    })
  }

  /** Starts no further run, and returns when the one in progress has ended. */
  stop(): Promise<void> {
    this.current?.stop.abort()
    return this.switching(async () => {
      this.current?.stop.abort()
      await this.current?.ended
    })
  }

  private async stream(feeds: LiveFeed[], signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      for (const feed of feeds) await feed.appendMinute()
      if (signal.aborted || !(await this.runBatch())) return
      await sleep(REST_MS, null, { signal }).catch(() => null)
    }
  }

  /** False once the user has cancelled. */
  private async runBatch(): Promise<boolean> {
    const pipelines = SERIES.map(({ pipeline }) => pipeline)
    const runs = await this.runner
      .run({ pipelines, full: false, trigger: 'continuous' })
      .catch((error: unknown) => {
        // Another process holds the folder. The next batch takes these rows too.
        if (toProblem(error).code === 'busy') return []
        throw error
      })
    const failed = runs.find(({ status }) => status === 'failed')
    if (failed)
      throw new TarnError(`The simulation stopped, because ${failed.pipeline} failed.`, {
        hint: 'Jobs shows why.',
      })
    return runs.every(({ status }) => status !== 'cancelled')
  }
}
