import { machineFault } from './machine-faults'

/** A failure as a person should read it: what happened, where, and what to do next. */
export interface Problem {
  message: string
  /** What to do next. */
  hint?: string
  /** Relative to the lakehouse, with forward slashes. */
  file?: string
  line?: number
  /** In characters, from 1. */
  column?: number
  /** Set only where a caller acts on the kind of failure. */
  code?: ProblemCode
  /** The pipeline parameter whose value was refused. */
  parameter?: string
  /** For `missing-column`: enough for the window to offer the file's headers. */
  missingColumn?: { source: string; column: string; headers: string[] }
  /** For a file that can be read in several ways: the source's setting that settles it, and its choices. */
  question?: { source: string; setting: string; choices: { value: string; label: string }[] }
}

export type ProblemCode =
  'cancelled' | 'usage' | 'missing-column' | 'needs-full-reload' | 'busy' | 'conflict' | 'untrusted'

export type ProblemDetails = Omit<Problem, 'message'>

/** An expected failure, whose message is written for the user. */
export class TarnError extends Error {
  readonly details: ProblemDetails

  constructor(message: string, details: ProblemDetails = {}, options?: ErrorOptions) {
    super(message, options)
    this.name = 'TarnError'
    this.details = details
  }
}

export function toProblem(error: unknown): Problem {
  const told = asTold(error)
  return machineFault(error, told) ?? told
}

function asTold(error: unknown): Problem {
  if (error instanceof TarnError) return { message: error.message, ...error.details }
  if (error instanceof Error && error.name === 'AbortError')
    return { message: 'Cancelled.', code: 'cancelled' }
  return { message: error instanceof Error ? error.message : String(error) }
}

export function fromProblem({ message, ...details }: Problem): TarnError {
  return new TarnError(message, details)
}

/** One line in the form that editors understand, `file:line: message`, and then the hint. */
export function describeProblem({ file, line, column, message, hint }: Problem): string {
  const inQuery = column ? `Line ${line}, column ${column}: ` : ''
  const place = file ? `${file}${line ? `:${line}` : ''}: ` : inQuery
  return `${place}${message}${hint ? ` ${hint}` : ''}`
}
