import { z } from 'zod'
import { type ProblemDetails, TarnError } from '@shared/errors'
import { plainMessage } from './plain-message'
import type { Place } from './sql-text'

const jsonErrorSchema = z.object({ exception_message: z.string(), position: z.coerce.number().optional() })
const INTERNAL_ERROR =
  /^(?:(?:INTERNAL|FATAL) Error: |\{"exception_type":"(?:INTERNAL|FATAL)","exception_message":")(.*?)(?:\n|\\n|"[,}]|$)/

/** Rewrites DuckDB's error about a user's SQL: its line becomes a detail, and its echo of the SQL is cut. */
export function sqlError(error: unknown, details: ProblemDetails = {}, sql?: string): unknown {
  if (!(error instanceof Error) || error.name === 'AbortError') return error
  if (error instanceof TarnError) {
    // A place in the SQL would be taken for a place in the file that the error already names.
    return error.details.file ? error : new TarnError(error.message, { ...details, ...error.details })
  }
  const [text = '', line] = error.message.split(/\n+LINE (\d+):/)
  const { message, ...hint } = plainMessage(oneLine(text.replace(/^[A-Z][\w ]* Error: /, '')), sql)
  return new TarnError(
    message,
    { ...hint, ...(line && { line: Number(line) }), ...details },
    { cause: error },
  )
}

/** Reads an error raised under `errors_as_json`, whose position is in bytes. Any other is left as it is. */
export function placedSqlError(
  error: unknown,
  placeOf: (byte: number) => Place | undefined,
  sql?: string,
): unknown {
  if (!(error instanceof Error) || !error.message.startsWith('{"exception_type"')) return error
  const { exception_message: text, position } = jsonErrorSchema.parse(JSON.parse(error.message))
  const { message, ...hint } = plainMessage(oneLine(text), sql)
  return new TarnError(
    message,
    { ...hint, ...(position !== undefined && placeOf(position)) },
    { cause: error },
  )
}

/** A fault in DuckDB itself, without its stack trace. Null for any other error. */
export function internalError(error: unknown): TarnError | null {
  const [, text] = (error instanceof Error && INTERNAL_ERROR.exec(error.message)) || []
  if (text === undefined) return null
  return new TarnError(
    `DuckDB met an internal error: ${text}`,
    { hint: 'Tarn carries on. Look for extreme values in the input, or write the SQL another way.' },
    { cause: error },
  )
}

function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ').trim()
}
