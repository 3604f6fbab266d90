import type { AppEvent } from '@shared/contract/events'
import type { DeltaStore } from '../delta/delta-store'
import type { Database } from '../duckdb/database'
import type { TableLookup } from './input-table'
import type { SourceMemories } from './sources/source-memory'

/** What the pipelines of one open folder work with. */
export interface Engine {
  database: Database
  delta: DeltaStore
  findTable: TableLookup
  sources: SourceMemories
  emit: (event: AppEvent) => void
}
