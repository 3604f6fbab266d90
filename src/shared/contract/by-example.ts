import { z } from 'zod'
import type { Cell } from '../columns'
import { datasetSchema } from './dataset'
import { takes } from './request'

export const MAX_EXAMPLES = 20
export const MAX_EXAMPLE_COLUMNS = 8
export const MAX_OUTPUT_LENGTH = 200

/** `inputs` holds a row's values of the source columns. */
export interface Example {
  inputs: Cell[]
  output: string
}

/** An expression that gives every example's output. */
export interface Candidate {
  expression: string
  words: string
  /** DuckDB's name for the type of its result. */
  type: string
  /** What it gives for each of the inference's `rows`. */
  values: Cell[]
}

export interface Inference {
  /** A varied sample of the source columns, without missing values. The table's first such row leads. */
  rows: string[][]
  /** The simplest first. No two agree on all of `rows`. */
  candidates: Candidate[]
  /** The index of the row that best tells the candidates apart, where there are several. */
  differingRow: number | null
}

const exampleSchema = z.object({
  inputs: z.array(z.string().nullable()),
  output: z.string().max(MAX_OUTPUT_LENGTH),
})

export const byExampleRequests = {
  /** An example with an empty output is not filled in yet, and is passed over. */
  'byExample.infer': takes(
    z.object({
      dataset: datasetSchema,
      columns: z.array(z.string()).min(1).max(MAX_EXAMPLE_COLUMNS),
      examples: z.array(exampleSchema).max(MAX_EXAMPLES),
    }),
  ).returns<Inference>(),
}
