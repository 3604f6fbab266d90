import { z } from 'zod'
import { chartSpecSchema, type ChartSpec } from '../chart-spec'
import type { Problem } from '../errors'
import { takes } from './request'

const nameSchema = z
  .string()
  .regex(/^[^./\\][^/\\]*$/, 'A chart is named after its file, without the folder.')

export interface SavedChart {
  name: string
  /** Relative to the lakehouse. */
  file: string
  content: { spec: ChartSpec; sql?: string } | { error: Problem }
}

export const savedChartRequests = {
  'savedCharts.list': takes(z.object({})).returns<SavedChart[]>(),
  /** Changes the chart `name`. Without one it makes a new file, named after the title. */
  'savedCharts.save': takes(
    z.object({ name: nameSchema.optional(), spec: chartSpecSchema, sql: z.string().min(1).optional() }),
  ).returns<{ file: string }>(),
  'savedCharts.delete': takes(z.object({ name: nameSchema })).returns(),
}
