import type { Column } from '@shared/columns'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Expectation, TableSpec } from '@shared/pipeline/table-schema'

export const PLAN_FORMAT = 1

export type PlanColumn = Pick<Column, 'name' | 'type'>

export type PlanStep = { name: string; columns: PlanColumn[] } & (
  | { kind: 'source'; description: string | null; spec: Partial<SourceSpec> }
  | { kind: 'input' }
  | { kind: 'lookup'; file: string; rows: (string | null)[][] }
  | { kind: 'view'; file: string; sql: string }
  | {
      kind: 'table'
      description: string | null
      file: string
      sql: string
      write: TableSpec['write']
      keys: string[]
      partitionBy: string[]
      expectations: (Pick<Expectation, 'name' | 'check' | 'action'> & { input: string | null })[]
      tableChecks: (Pick<Expectation, 'name' | 'action'> & { wording: string; rule: object })[]
    }
)

/** A pipeline with its parameters filled in and its types known. resources/spark/exporter/plan.py reads it. */
export interface Plan {
  format: typeof PLAN_FORMAT
  pipeline: string
  formerNames: string[]
  /** Each after those that it reads. */
  steps: PlanStep[]
}
