import { z } from 'zod'
import { isTimeZone } from '../time-zone'

/** Abbreviations are refused: IST, for one, stands for three zones. */
export function isZoneName(name: string): boolean {
  return /^(UTC|[A-Z]\w+\/[A-Z][\w/+-]+)$/.test(name) && isTimeZone(name)
}

const markerSchema = z.union([z.string().min(1), z.number()])

/** How a source's files are written. Each is detected file by file unless it is given. */
export const readSettingsSchema = z.strictObject({
  encoding: z.string().min(1).optional().describe('Such as windows-1251. Detected unless given.'),
  delimiter: z.string().length(1).optional().describe('The character between values. Detected unless given.'),
  header_line: z
    .int()
    .min(0)
    .optional()
    .describe('The line, or row of a sheet, that holds the header. 0 means that there is none.'),
  header_rows: z
    .int()
    .min(1)
    .max(10)
    .optional()
    .describe('How many rows the header takes, a row of units included. Detected unless given.'),
  short_rows: z
    .enum(['fill', 'reject'])
    .optional()
    .describe('What becomes of a row that leaves out its last values. Detected unless given.'),
  orient: z
    .enum(['records', 'values', 'list', 'index', 'columns'])
    .optional()
    .describe('How a JSON document lays out its table, in the words of pandas. Detected unless given.'),
  member: z
    .string()
    .min(1)
    .optional()
    .describe('The file to read inside a zip archive: its name, or a pattern such as API_*.csv.'),
  sheet: z.string().min(1).optional().describe("The name of a workbook's sheet."),
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark, for files that leave it in doubt.'),
  date_order: z
    .enum(['day-first', 'month-first'])
    .optional()
    .describe('How to read 01/02/2024, for files that leave it in doubt.'),
  missing: z
    .union([markerSchema.transform((marker) => [marker]), z.array(markerSchema).min(1)])
    .optional()
    .describe('Values that stand for no value in any column, such as -200, besides those that Tarn knows.'),
  time_zone: z
    .string()
    .refine(isZoneName, 'Write UTC or the name of a zone, such as Europe/Berlin')
    .optional()
    .describe('The zone of times that name none, such as Europe/Berlin. Without it they are UTC.'),
})

export type ReadSettings = z.infer<typeof readSettingsSchema>

/** A question's choices and a command's flags are all text. */
export function settingValue(setting: string, text: string): string | number | string[] {
  if (setting === 'missing') return text.split(';').flatMap((marker) => marker.trim() || [])
  return /^header_(line|rows)$/.test(setting) && /^\d+$/.test(text) ? Number(text) : text
}
