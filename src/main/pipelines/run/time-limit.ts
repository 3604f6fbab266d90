import type { Problem } from '@shared/errors'
import { durationInWords, durationMs } from '@shared/pipeline/trigger-schema'

/** A longer delay would make `setTimeout` fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** One run's signal: it aborts when any of the given ones does, or when the timeout has passed. */
export class TimeLimit {
  /** Set if the timeout is what aborted the signal. */
  exceeded: Problem | null = null
  private readonly controller = new AbortController()
  private readonly timer: NodeJS.Timeout | undefined
  private readonly abort = (): void => this.controller.abort()

  constructor(
    private readonly cancellations: readonly AbortSignal[],
    timeout: string | undefined,
  ) {
    for (const signal of cancellations) signal.addEventListener('abort', this.abort)
    if (cancellations.some(({ aborted }) => aborted)) this.abort()
    if (timeout)
      this.timer = setTimeout(() => this.expire(timeout), Math.min(durationMs(timeout), LONGEST_TIMER_MS))
  }

  get signal(): AbortSignal {
    return this.controller.signal
  }

  release(): void {
    clearTimeout(this.timer)
    for (const signal of this.cancellations) signal.removeEventListener('abort', this.abort)
  }

  private expire(timeout: string): void {
    if (this.signal.aborted) return
    this.exceeded = {
      message: `The run was stopped at its timeout of ${durationInWords(timeout)}.`,
      hint: 'Tables that it had finished are kept. Raise the timeout, or run it again to go on.',
    }
    this.abort()
  }
}
