import { z } from 'zod'

export const DEFAULT_RETENTION = '7d'
const RETENTION_FORM = 'Write a whole number and s, m, h or d, such as 7d or 0s'

export const retentionSchema = z.string(RETENTION_FORM).regex(/^\d{1,5}[smhd]$/, RETENTION_FORM)

export const vacuumSchema = z.strictObject({
  retain: retentionSchema
    .default(DEFAULT_RETENTION)
    .describe('How long the files of old versions are kept, such as 12h or 30d.'),
  automatic: z.boolean().default(false).describe('Whether a run vacuums each table that it changes.'),
})

export type VacuumSettings = z.infer<typeof vacuumSchema>
