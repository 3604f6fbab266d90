import { z } from 'zod'
import type { Problem } from '../errors'
import { retentionSchema, vacuumSchema, type VacuumSettings } from '../pipeline/vacuum-schema'
import { takes } from './request'

/** One table's outcome. A failure at one table does not stop the others. */
export type TableOutcome<Result> = { table: string } & (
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

export interface TableSpace {
  pipeline: string
  settings: VacuumSettings
  currentBytes: number
  /** In files that the latest version does not use. */
  oldBytes: number
}

/** Without it, every table that a pipeline of this folder wrote. */
const table = z.string().optional()

export const upkeepRequests = {
  'upkeep.optimize': takes(z.object({ table })).returns<TableOutcome<Optimized>[]>(),
  /** A dry run writes nothing. `retain` takes the place of each pipeline's own. */
  'upkeep.vacuum': takes(
    z.object({ table, dryRun: z.boolean(), retain: retentionSchema.optional() }),
  ).returns<TableOutcome<Vacuumed>[]>(),
  'upkeep.space': takes(z.object({ table })).returns<TableOutcome<TableSpace>[]>(),
  /** Writes `vacuum` into each pipeline.yaml. */
  'upkeep.configure': takes(z.object({ pipelines: z.array(z.string()), settings: vacuumSchema })).returns(),
}
