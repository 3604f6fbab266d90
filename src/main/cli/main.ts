import { CommanderError } from 'commander'
import { toProblem } from '@shared/errors'
import { hasAbandonedQueries } from '../duckdb/query-threads'
import { exitNow, QUIT_DEADLINE_MS } from '../system/exit-now'
import { errorCode } from '../system/files'
import { createProgram } from './program'
import { noteProblem } from './terminal'

const FAILED = 1
const WRONG_USAGE = 2

/** One Ctrl-C can arrive several times: from the terminal, and passed on by npm and by the launcher. */
const SAME_INTERRUPT_MS = 1000

const stop = new AbortController()
let readerHasLeft = false

function interrupt(): void {
  if (stop.signal.aborted) return
  stop.abort()
  // After this, another Ctrl-C ends the process at once.
  setTimeout(() => process.off('SIGINT', interrupt), SAME_INTERRUPT_MS).unref()
  setTimeout(() => exitNow(FAILED), QUIT_DEADLINE_MS).unref()
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE
  if (readerHasLeft && errorCode(error) === 'EPIPE') return 0
  const problem = toProblem(error)
  noteProblem(problem)
  return problem.code === 'usage' ? WRONG_USAGE : FAILED
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, interrupt)

// A reader such as `head` may leave early, which is no failure. A full disk is one.
process.stdout.on('error', (error) => {
  readerHasLeft = errorCode(error) === 'EPIPE'
  if (!readerHasLeft) process.exitCode = exitCodeFor(error)
})
// With nowhere to show progress, the work still goes on.
process.stderr.on('error', () => undefined)

createProgram(stop.signal)
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeFor(error)))
  .finally(() => {
    // Writing nothing calls back once all that came before it has been written.
    if (hasAbandonedQueries()) process.stderr.write('', () => exitNow(Number(process.exitCode ?? 0)))
  })
