import { z } from 'zod'
import { takes } from './request'

export interface TableVersion {
  version: number
  /** ISO 8601. Null, as is `operation`, where the log does not say. */
  time: string | null
  operation: string | null
  /** Null where it can no longer be counted. */
  rows: number | null
  /** `rows`, less those of the version before. */
  rowChange: number | null
  /** Why its rows cannot be read. */
  unavailable: string | null
}

export interface VersionPage {
  /** Newest first. */
  versions: TableVersion[]
  latest: number
  /** Earlier commits have been cleaned out of the log. */
  oldest: number
}

export interface RestorePlan {
  /** The version that the restore would follow. */
  latest: number
  /** For a pipeline's table: what its next run will do. */
  nextRun: string | null
}

const version = z.int().min(0)

export const versionRequests = {
  'versions.list': takes(
    z.object({ name: z.string(), upTo: version.optional(), limit: z.int().min(1).max(200) }),
  ).returns<VersionPage>(),
  /** Refuses as `versions.restore` would, and writes nothing. */
  'versions.planRestore': takes(z.object({ name: z.string(), version })).returns<RestorePlan>(),
  /** Commits the rows of `version` anew, unless the table has moved on from `latest`. */
  'versions.restore': takes(z.object({ name: z.string(), version, latest: version })).returns<RestorePlan>(),
}
