import { z } from 'zod'
import type { SourceSpec } from '../pipeline/source-schema'
import type { TableSpec } from '../pipeline/table-schema'
import { takes } from './request'

/** How a pipeline builds a table, with its parameters filled in. `file` is relative to the lakehouse. */
export type TableDefinition = { file: string } & (
  { kind: 'source'; spec: SourceSpec } | { kind: 'table'; spec: TableSpec; sql: string }
)

export const definitionRequests = {
  /** Null where the pipeline no longer declares the table. */
  'definition.read': takes(
    z.object({ pipeline: z.string(), table: z.string() }),
  ).returns<TableDefinition | null>(),
}
