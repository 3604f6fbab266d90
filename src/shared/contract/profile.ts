import { z } from 'zod'
import { datasetSchema } from './dataset'
import type { Filter } from './grid'
import { takes } from './request'

/** Some of a column's rows: one value, or one range of a histogram. */
export interface Bucket {
  label: string
  rows: number
  /** Together they keep exactly these rows. Empty for a value too long to filter by. */
  filters: Filter[]
}

/** Every figure is exact. */
export interface ColumnProfile {
  rows: number
  nulls: number
  /** Null is not counted. */
  distinct: number
  /** Of the finite values. Null where there are none, or the type has no useful order. */
  min: string | null
  max: string | null
  shape: 'histogram' | 'top-values'
  buckets: Bucket[]
  /** NaN and the infinities, which are in none of `buckets`. */
  nonFinite: Bucket[]
}

export const profileRequests = {
  'profile.column': takes(z.object({ dataset: datasetSchema, column: z.string() })).returns<ColumnProfile>(),
}
