import { z } from 'zod'
import type { Problem } from '../errors'
import { takes } from './request'

/** One table's outcome. A failure at one table does not stop the others. */
export type Tended<Result> = { table: string } & (
  { result: Result; error: null } | { result: null; error: Problem }
)

export interface Optimized {
  filesBefore: number
  filesAfter: number
}

export interface Vacuumed {
  /** What was deleted, or would be in a dry run. Paths are relative to the lakehouse. */
  files: string[]
  bytes: number
  /** Files that the latest version does not use, but whose retention has not ended. */
  retainedFiles: number
  retainedBytes: number
}

/** Without it, every table that a pipeline of this folder wrote. */
const table = z.string().optional()

export const upkeepRequests = {
  'upkeep.optimize': takes(z.object({ table })).returns<Tended<Optimized>[]>(),
  /** A dry run writes nothing. */
  'upkeep.vacuum': takes(z.object({ table, dryRun: z.boolean() })).returns<Tended<Vacuumed>[]>(),
}
