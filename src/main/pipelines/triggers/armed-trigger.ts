import type { Run } from '@shared/contract/runs'
import type { Problem } from '@shared/errors'
import { isSchedule, type Trigger } from '@shared/pipeline/trigger-schema'
import { nextTime } from './schedule'

const FIRST_PAUSE_MS = 5000
const LONGEST_PAUSE_MS = 15 * 60_000
/** Between micro-batches, so that a file that never stops growing leaves time for everything else. */
const BATCH_GAP_MS = 1000
const BUSY_RETRY_MS = 2000

/** What is true of a pipeline's surroundings at one look. */
export interface Sighting {
  now: number
  /** The pipeline's newest run, whoever started it. */
  lastRun: Run | null
  /** For `continuous`. */
  inputStamp: string | null
  /** For `after`: the newest successful run of the pipeline that it follows. */
  followedRun: Run | null
}

export interface Attempt {
  /** Null if it succeeded or was cancelled. */
  problem: Problem | null
  /** When a step that left bytes waiting wants another look. */
  lookAgainAt: number | null
}

/** One pipeline's trigger while it is on: it decides when a run is due. It touches no file and no timer. */
export class ArmedTrigger {
  /** Why the last attempt failed. */
  failure: Problem | null = null
  /** Who holds the folder, while a due run waits for it. */
  busy: Problem | null = null
  private failures = 0
  private retriesUsed = 0
  private hasReported = false
  private notBefore = 0
  private owedAt: number | null = null
  private seenInputs: string | null = null
  private seenFollowedRun: string | null = null
  private seenRunId: number | null = null

  /** A schedule counts from `since`, or from the pipeline's last run if that is later. */
  constructor(
    readonly trigger: Trigger,
    private since: number,
  ) {}

  /** When to run next, which may be in the past. Null until something changes. */
  dueAt(sighting: Sighting): number | null {
    this.noteRun(sighting)
    const times = [this.owedAt, this.wantedAt(sighting)].filter((time) => time !== null)
    return times.length > 0 ? Math.max(Math.min(...times), this.notBefore) : null
  }

  /** An edit may have mended the pipeline, or changed its tables. */
  noteEdit(): void {
    this.seenInputs = null
    this.notBefore = 0
    this.failures = 0
  }

  noteBusy(busy: Problem, now: number): void {
    this.busy = busy
    this.notBefore = now + BUSY_RETRY_MS
  }

  /** Takes in the attempt that `sighting` led to. Says whether to tell the user, which is once until it recovers. */
  noteAttempt(sighting: Sighting, { problem, lookAgainAt }: Attempt, retries: number, now: number): boolean {
    const isContinuous = this.trigger === 'continuous'
    this.busy = null
    this.since = sighting.now
    this.seenInputs = sighting.inputStamp
    this.seenFollowedRun = sighting.followedRun?.startedAt ?? null
    if (!problem) {
      // Waiting for a file is no proof that it can now be read.
      if (lookAgainAt === null) this.recover()
      this.owedAt = lookAgainAt
      this.notBefore = isContinuous ? now + BATCH_GAP_MS : 0
      return false
    }

    this.failure = problem
    this.notBefore = now + Math.min(FIRST_PAUSE_MS * 2 ** this.failures++, LONGEST_PAUSE_MS)
    const willRetry = this.retriesUsed < retries
    this.retriesUsed = willRetry ? this.retriesUsed + 1 : 0
    this.owedAt = willRetry || isContinuous ? now : null
    if (willRetry || this.hasReported) return false
    this.hasReported = true
    return true
  }

  private wantedAt({ now, lastRun, inputStamp, followedRun }: Sighting): number | null {
    if (this.trigger === 'continuous') return inputStamp === this.seenInputs ? null : now
    // However many times were missed, the first of them is the only one that is due.
    if (isSchedule(this.trigger)) return nextTime(this.trigger, this.since)
    if (!followedRun || followedRun.startedAt === this.seenFollowedRun) return null
    const isAnswered = lastRun ? lastRun.id > followedRun.id : Date.parse(followedRun.startedAt) < this.since
    return isAnswered ? null : now
  }

  /** A run by hand or by another process does the trigger's work too. */
  private noteRun({ now, lastRun }: Sighting): void {
    if (!lastRun) return
    const startedAt = Date.parse(lastRun.startedAt)
    // A history that was copied from a computer with a wrong clock must not hold a schedule back.
    if (startedAt <= now) this.since = Math.max(this.since, startedAt)
    if (lastRun.status === 'running' || lastRun.id === this.seenRunId) return
    this.seenRunId = lastRun.id
    if (this.failure && lastRun.status === 'succeeded') {
      this.recover()
      this.notBefore = 0
      this.owedAt = null
    }
  }

  private recover(): void {
    this.failure = null
    this.failures = 0
    this.retriesUsed = 0
    this.hasReported = false
  }
}
