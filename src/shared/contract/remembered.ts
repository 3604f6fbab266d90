import { z } from 'zod'
import { numberFormatSchema } from '../number-format'
import { recipeSchema } from '../wrangler/step-schema'
import { takes } from './request'

const unsavedStepsSchema = recipeSchema.extend({
  /** The table whose steps were reopened, and its revision then. Absent for a new table. */
  saved: z.object({ pipeline: z.string(), name: z.string(), revision: z.string() }).optional(),
})
export type UnsavedSteps = z.infer<typeof unsavedStepsSchema>

const sqlTabSchema = z.object({
  id: z.int(),
  sql: z.string(),
  /** The named query that it shows, as that was last read or saved. */
  saved: z.object({ name: z.string(), sql: z.string() }).optional(),
})
export type SqlTab = z.infer<typeof sqlTabSchema>

/** What the window keeps of one folder from one start to the next. It is stored outside the folder. */
export const rememberedSchema = z.object({
  unsavedSteps: z.array(unsavedStepsSchema),
  numberFormats: z.array(z.object({ table: z.string(), column: z.string(), format: numberFormatSchema })),
  sqlTabs: z.array(sqlTabSchema),
})
export type Remembered = z.infer<typeof rememberedSchema>

export const NOTHING_REMEMBERED: Remembered = { unsavedSteps: [], numberFormats: [], sqlTabs: [] }

export const rememberedRequests = {
  'remembered.read': takes(z.object({})).returns<Remembered>(),
  /** Replaces the parts that are given. It names the folder, because it may arrive after that has closed. */
  'remembered.update': takes(z.object({ folder: z.string(), parts: rememberedSchema.partial() })).returns(),
}
