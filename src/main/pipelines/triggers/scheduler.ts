import pLimit from 'p-limit'
import type { AppEvent } from '@shared/contract/events'
import type { TriggerStatus } from '@shared/contract/triggers'
import { type Problem, toProblem } from '@shared/errors'
import type { Trigger } from '@shared/pipeline/trigger-schema'
import type { Pipeline } from '../definition/pipeline'
import { PipelineCache } from '../definition/pipeline-cache'
import type { Engine } from '../engine'
import type { Runner } from '../run/runner'
import { ArmedTrigger, type Sighting } from './armed-trigger'
import { type Clock, systemClock } from './clock'
import { followedPipeline } from './followed-pipeline'
import { definitionStamp, inputStamp } from './input-stamp'
import { newestRun, owedSince } from './past-runs'
import { runTriggered } from './run-triggered'
import { type Standing, standingOf, triggerStatus } from './trigger-status'

/** The net under the folder's watcher. It also ends the wait after a sleep, during which timers stand still. */
const POLL_MS = 30_000
const WAKING_EVENTS: AppEvent['type'][] = ['tables-changed', 'pipelines-changed', 'runs-changed']
const JUST_ARMED: Standing = { state: 'on', nextRunAt: null, problem: null }
/** Stands for a pipeline's name where the failure is the whole folder's. */
const WHOLE_FOLDER = ''

export interface SchedulerOptions {
  /** For the pipelines that declare no trigger. */
  fallback?: Trigger
  clock?: Clock
}

interface Entry {
  armed: ArmedTrigger
  definition: string
  standing: Standing
}

/** All that is forgotten when the triggers are turned off. */
interface Shift {
  fallback: Trigger | null
  clock: Clock
  stop: AbortController
  entries: Map<string, Entry>
  /** The pipelines met so far, to tell a trigger that was just set from one that missed its time. */
  known: Set<string>
  /** What the user was last told is invalid, by pipeline. */
  reported: Map<string, string>
}

/** Runs a folder's triggers, one run at a time. It does nothing until it is started. */
export class Scheduler {
  private readonly rounds = pLimit(1)
  private readonly pipelines: PipelineCache
  private shift: Shift | null = null
  private nextRound: Promise<void> | null = null
  private cancelAlarm: (() => void) | null = null

  constructor(
    private readonly engine: Engine,
    private readonly runner: Runner,
  ) {
    this.pipelines = new PipelineCache(engine.database)
  }

  get isOn(): boolean {
    return this.shift !== null
  }

  start({ fallback, clock = systemClock }: SchedulerOptions = {}): void {
    if (this.shift) return
    const stop = new AbortController()
    this.shift = {
      fallback: fallback ?? null,
      clock,
      stop,
      entries: new Map(),
      known: new Set(),
      reported: new Map(),
    }
    this.engine.emit({ type: 'triggers-changed' })
    void this.check()
  }

  /** Cancels a run that a trigger started, and returns when it has ended. */
  async stop(): Promise<void> {
    if (!this.shift) return
    this.shift.stop.abort()
    this.shift = null
    this.cancelAlarm?.()
    this.engine.emit({ type: 'triggers-changed' })
    await this.rounds(() => undefined)
  }

  notice(event: AppEvent): void {
    const hasRunEnded = event.type === 'run-changed' && event.run.status !== 'running'
    if (this.shift && (hasRunEnded || WAKING_EVENTS.includes(event.type))) void this.check()
  }

  /** Runs whatever is due. Callers who arrive before a round begins share it. */
  check(): Promise<void> {
    return (this.nextRound ??= this.rounds(async () => {
      this.nextRound = null
      const { shift } = this
      if (!shift) return
      const dueAt = await this.round(shift)
      if (shift !== this.shift) return
      this.cancelAlarm?.()
      const delay = Math.min(Math.max(dueAt - shift.clock.now(), 0), POLL_MS)
      this.cancelAlarm = shift.clock.setAlarm(delay, () => void this.check())
    }))
  }

  async list(): Promise<TriggerStatus[]> {
    const pipelines = await this.pipelines.load()
    return pipelines
      .filter(({ spec }) => spec)
      .map((pipeline) => {
        const trigger = pipeline.spec?.trigger ?? this.shift?.fallback ?? null
        const standing =
          this.shift && trigger && (this.shift.entries.get(pipeline.name)?.standing ?? JUST_ARMED)
        return triggerStatus(pipeline, pipelines, trigger, standing)
      })
  }

  /** Gives the time at which the next run is due. */
  private async round(shift: Shift): Promise<number> {
    let soonest = Infinity
    try {
      const pipelines = await this.pipelines.load()
      for (const name of shift.entries.keys())
        if (!pipelines.some((pipeline) => pipeline.name === name)) shift.entries.delete(name)
      for (const pipeline of pipelines) {
        if (shift.stop.signal.aborted) break
        soonest = Math.min(soonest, (await this.tend(shift, pipeline, pipelines)) ?? Infinity)
        shift.known.add(pipeline.name)
      }
      shift.reported.delete(WHOLE_FOLDER)
    } catch (error) {
      this.reportOnce(shift, WHOLE_FOLDER, 'Triggers', toProblem(error))
    }
    return soonest
  }

  private async tend(shift: Shift, pipeline: Pipeline, pipelines: Pipeline[]): Promise<number | null> {
    const { name, spec, problem } = pipeline
    const trigger = spec?.trigger ?? shift.fallback
    if (problem) {
      if (trigger || shift.entries.has(name)) this.reportOnce(shift, name, name, problem)
      return null
    }
    shift.reported.delete(name)
    if (!spec || !trigger) {
      shift.entries.delete(name)
      return null
    }

    const { clock, stop } = shift
    let sighting = await this.look(clock, pipeline, trigger, pipelines)
    const entry = await this.arm(shift, pipeline, trigger, sighting)
    const { armed } = entry
    let dueAt = armed.dueAt(sighting)
    if (dueAt !== null && dueAt <= sighting.now && !stop.signal.aborted) {
      const attempt = await runTriggered(name, trigger, {
        runner: this.runner,
        clock,
        signal: stop.signal,
        lastRun: sighting.lastRun,
      })
      if (attempt.problem?.code === 'busy') armed.noteBusy(attempt.problem, clock.now())
      else if (armed.noteAttempt(sighting, attempt, spec.retries, clock.now()) && attempt.problem)
        this.engine.emit({ type: 'trigger-failed', title: spec.title ?? name, problem: attempt.problem })
      sighting = { ...sighting, now: clock.now() }
      dueAt = armed.dueAt(sighting)
    }
    if (dueAt === null) armed.busy = null

    const standing = standingOf(armed, dueAt, sighting.now)
    if (JSON.stringify(standing) !== JSON.stringify(entry.standing)) {
      entry.standing = standing
      this.engine.emit({ type: 'triggers-changed' })
    }
    return dueAt
  }

  private async look(
    clock: Clock,
    pipeline: Pipeline,
    trigger: Trigger,
    pipelines: Pipeline[],
  ): Promise<Sighting> {
    // A run in progress, such as Run all, may be about to do this trigger's work.
    await this.runner.idle()
    const followed = followedPipeline(pipeline, pipelines)
    return {
      followedRun: followed ? await newestRun(this.runner, followed, 'succeeded') : null,
      lastRun: await newestRun(this.runner, pipeline),
      inputStamp: trigger === 'continuous' ? await inputStamp(this.engine, pipeline) : null,
      now: clock.now(),
    }
  }

  private async arm(shift: Shift, pipeline: Pipeline, trigger: Trigger, sighting: Sighting): Promise<Entry> {
    const definition = definitionStamp(pipeline)
    let entry = shift.entries.get(pipeline.name)
    if (!entry || JSON.stringify(entry.armed.trigger) !== JSON.stringify(trigger)) {
      const since = shift.known.has(pipeline.name)
        ? sighting.now
        : await owedSince(this.engine.database.root, pipeline, trigger, sighting)
      entry = { armed: new ArmedTrigger(trigger, since), definition, standing: JUST_ARMED }
      shift.entries.set(pipeline.name, entry)
      this.engine.emit({ type: 'triggers-changed' })
    }
    if (entry.definition !== definition) entry.armed.noteEdit()
    entry.definition = definition
    return entry
  }

  private reportOnce({ reported }: Shift, key: string, title: string, problem: Problem): void {
    if (reported.get(key) !== problem.message) this.engine.emit({ type: 'trigger-failed', title, problem })
    reported.set(key, problem.message)
  }
}
