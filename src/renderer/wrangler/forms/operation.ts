import type { Column } from '@shared/columns'
import type { Recipe, Step } from '@shared/wrangler/step-schema'
import type { ReactNode } from 'react'

export interface FormProps<S extends Step = Step> {
  /** A draft: it has the step's shape, but may not pass its schema yet. */
  step: S
  /** Those that the step is given. */
  columns: Column[]
  /** The input table and the steps before this one. */
  context: Recipe
  set: (changes: Partial<S>) => void
}

export interface Operation<S extends Step = Step> {
  group: 'Rows' | 'Columns' | 'Values'
  label: string
  description: string
  initial: (columns: Column[], selectedColumn?: string | null) => S
  /** A short phrase for the list of steps. */
  describe: (step: S) => string
  /** A name for the new column. It follows the other fields until the user types their own. */
  suggestName?: (step: S) => string
  Form: (props: FormProps<S>) => ReactNode
}
