import type { AppEvent } from '@shared/contract/events'
import type { DeltaStore } from '../delta/delta-store'
import type { Database } from '../duckdb/database'
import type { TableLookup } from './input-table'

/** What the pipelines of one open folder work with. */
export interface Engine {
  database: Database
  delta: DeltaStore
  findTable: TableLookup
  emit: (event: AppEvent) => void
}
