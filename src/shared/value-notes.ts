import { z } from 'zod'
import { plural } from './plural'

/** Something that a column does not keep of one file's values. Ledgers store these. */
export const noticeSchema = z.object({
  column: z.string(),
  kind: z.enum([
    'code',
    'rounded',
    'units',
    'fraction',
    'time-of-day',
    'nanoseconds',
    'mixed-zones',
    'clock-change',
    'blank-time',
    'other-spelling',
    /** `column` is a header that the source does not load, and that its earlier files did not have. */
    'new-column',
  ]),
  /** Quotes the first such value. */
  message: z.string(),
  line: z.number().optional(),
  /** A type that would keep it. */
  wider: z.enum(['string', 'double', 'timestamp']).optional(),
})

export type Notice = z.infer<typeof noticeSchema>

export const widerTypeLabels: Record<NonNullable<Notice['wider']>, string> = {
  string: 'Load as text',
  double: 'Allow fractions',
  timestamp: 'Keep the time',
}

/** The notice of the first of several files that have a like one. */
export interface ValueNote extends Notice {
  files: string[]
}

export function describeValueNote({ column, message, line, files: [file, ...others] }: ValueNote): string {
  const more = others.length > 0 ? ` Likewise in ${plural(others.length, 'more file')}.` : ''
  return `${file}${line ? `, line ${line}` : ''}, column ${column}: ${message}${more}`
}
