import type { Layer } from '@shared/contract/tables'
import type { Problem } from '@shared/errors'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import type { Expectation, TableSpec } from '@shared/pipeline/table-schema'
import type { ParsedSelect } from '../../duckdb/parse-select'

/** A checked SELECT with its parameters filled in. */
export interface Query extends ParsedSelect {
  /** Where it is written, relative to the lakehouse. */
  file: string
}

/** A helper that only its pipeline's SQL sees, and that is never stored. */
export type View = { name: string } & (
  { kind: 'sql'; query: Query } | { kind: 'csv'; file: string; digest: string }
)

export interface CheckedExpectation extends Expectation {
  /** Where it is declared. */
  place: { file: string; line: number }
}

export interface SourceNode {
  kind: 'source'
  name: string
  layer: 'bronze'
  inputs: []
  spec: SourceSpec
}

export interface TableNode {
  kind: 'table'
  name: string
  layer: Layer
  /** The lower-case names of the stored tables that it reads, directly or through views. */
  inputs: string[]
  spec: TableSpec
  /** Where pipeline.yaml declares it. */
  line: number
  query: Query
  /** For a table of steps: the line of pipeline.yaml on which each begins. */
  stepLines: number[]
  /** The views that it needs, each after those that it reads. */
  views: View[]
  expectations: CheckedExpectation[]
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
