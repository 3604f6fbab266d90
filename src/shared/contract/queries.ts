import { z } from 'zod'
import type { Problem } from '../errors'
import { isDeviceName } from '../file-stem'
import { takes } from './request'

export const queryNameSchema = z
  .string()
  .regex(
    /^[\p{L}\p{N}_]([\p{L}\p{M}\p{N}_ ,()-]{0,78}[\p{L}\p{M}\p{N}_)])?$/u,
    'Use up to 80 letters, digits, spaces, hyphens and underscores',
  )
  .refine((name) => !isDeviceName(name), 'Windows keeps that name for a device')

export interface NamedQuery {
  name: string
  /** Relative to the lakehouse. */
  file: string
  content: { sql: string } | { error: Problem }
}

/** None of these runs a query. */
export const queryRequests = {
  'queries.list': takes(z.object({})).returns<NamedQuery[]>(),
  /** `replaces` is the SQL that the file should hold now, or null for a new one. Anything else is a `conflict`. */
  'queries.save': takes(
    z.object({ name: z.string(), sql: z.string(), replaces: z.string().nullable() }),
  ).returns<{ file: string }>(),
  'queries.delete': takes(z.object({ name: z.string() })).returns(),
}
