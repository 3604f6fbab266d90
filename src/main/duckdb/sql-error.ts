import { type ProblemDetails, TarnError } from '@shared/errors'

/** Rewrites DuckDB's error about a user's SQL: its line becomes a detail, and its echo of the SQL is cut. */
export function sqlError(error: unknown, details: ProblemDetails = {}): unknown {
  if (!(error instanceof Error) || error.name === 'AbortError') return error
  if (error instanceof TarnError) return new TarnError(error.message, { ...details, ...error.details })
  const [text = '', line] = error.message.split(/\n+LINE (\d+):/)
  const message = text
    .replace(/^[A-Z][\w ]* Error: /, '')
    .replace(/\s*\n\s*/g, ' ')
    .trim()
  return new TarnError(message, { ...(line && { line: Number(line) }), ...details }, { cause: error })
}
