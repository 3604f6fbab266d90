import { z } from 'zod'

/** A chart as pipeline files declare it. */
export const chartSpecSchema = z.looseObject({ title: z.string(), table: z.string() })

export type ChartSpec = z.infer<typeof chartSpecSchema>
