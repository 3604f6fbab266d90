import { z } from 'zod'

/** How a source's files are written. Each is detected file by file unless it is given. */
export const readSettingsSchema = z.strictObject({
  encoding: z.string().min(1).optional(),
  delimiter: z.string().length(1).optional(),
  /** The line, or row of a sheet, that holds the header. 0 means that there is none. */
  header_line: z.int().min(0).optional(),
  /** The name of a workbook's sheet. */
  sheet: z.string().min(1).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  date_order: z.enum(['day-first', 'month-first']).optional(),
})

export type ReadSettings = z.infer<typeof readSettingsSchema>

/** A question's choices and a command's flags are all text. */
export function settingValue(setting: string, text: string): string | number {
  return setting === 'header_line' && /^\d+$/.test(text) ? Number(text) : text
}
