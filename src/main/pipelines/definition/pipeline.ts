import type { Layer } from '@shared/contract/tables'
import type { Problem } from '@shared/errors'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Expectation, ExpectationAction, TableSpec } from '@shared/pipeline/table-schema'
import type { ParsedSelect } from '../../duckdb/parse-select'
import type { SyntaxNode } from '../../duckdb/syntax-tree'

/** A checked SELECT with its parameters filled in. */
export interface Query extends ParsedSelect {
  /** Where it is written, relative to the lakehouse. */
  file: string
}

/** A helper that only its pipeline's SQL sees, and that is never stored. */
export type View = { name: string } & (
  { kind: 'sql'; query: Query } | { kind: 'csv'; file: string; digest: string }
)

/** Where something is declared. */
export interface Place {
  file: string
  line: number
}

/** An expectation on single rows. */
export interface CheckedExpectation extends Expectation {
  /** With its parameters filled in. */
  check: string
  /** That of a SELECT of the check, where a user wrote it. */
  tree?: SyntaxNode
  /** For messages, where Tarn wrote the check. */
  wording?: string
  place: Place
}

export type TableRule =
  | { kind: 'unique'; columns: string[] }
  | { kind: 'references'; columns: string[]; table: string; to: string[] }
  | { kind: 'min_rows'; rows: number }

/** An expectation that needs more than one row. */
export interface TableCheck {
  name: string
  action: ExpectationAction
  rule: TableRule
  /** The rule in words. */
  check: string
  place: Place
}

export interface SourceNode {
  kind: 'source'
  name: string
  layer: 'bronze'
  inputs: []
  spec: SourceSpec
  /** The declared columns as pipeline.yaml lists them. */
  columnOrder?: readonly string[]
}

export interface TableNode {
  kind: 'table'
  name: string
  layer: Layer
  /** The lower-case names of the stored tables that it reads, directly, through views or in an expectation. */
  inputs: string[]
  /** Those of them that its SELECT reads. */
  selectInputs: string[]
  spec: TableSpec
  /** Where pipeline.yaml declares it. */
  line: number
  query: Query
  /** For a table of steps: the line of pipeline.yaml on which each begins. */
  stepLines: number[]
  /** The views that it needs, each after those that it reads. */
  views: View[]
  expectations: CheckedExpectation[]
  tableChecks: TableCheck[]
  /** For a table of changes: its `delete_when`, with its parameters filled in. */
  deleteWhen?: string
  /** The trees that decide its rows: of its views, its query, and the checks that drop rows. */
  trees: SyntaxNode[]
  /** The inputs that `spec.incremental` applies to. */
  timedInputs: string[]
  /** Changes whenever anything but the inputs could change the rows. */
  definition: string
}

export type PipelineNode = SourceNode | TableNode

export interface Pipeline {
  name: string
  /** Null when the files are invalid, and `problem` says why. */
  spec: PipelineSpec | null
  problem: Problem | null
  /** Each after its inputs. */
  nodes: PipelineNode[]
}

export function pipelineFile(pipeline: string, name = 'pipeline.yaml'): string {
  return `pipelines/${pipeline}/${name}`
}

/** Table names ignore case, as they do in SQL and on most desktops' disks. */
export function tableKey(name: string): string {
  return name.toLowerCase()
}
