import type { Step, StepOp } from '@shared/wrangler/step-schema'

/** What a step does to rows. */
export type RowEffect =
  /** Gives one row for each, from that row alone, and in the same order. */
  | 'maps'
  /** Gives one row for each, but looks at the others, and may change their order. */
  | 'looks-around'
  /** Keeps some, in the same order. */
  | 'filters'
  /** Drops, repeats or adds rows, in any order. A row that stays can be traced to its origin. */
  | 'matches'
  /** Gives rows of its own. */
  | 'reshapes'

const effects: Record<StepOp, RowEffect> = {
  filter: 'filters',
  drop_missing: 'filters',
  drop_duplicates: 'matches',
  sort: 'looks-around',
  join: 'matches',
  union: 'matches',
  group: 'reshapes',
  change_type: 'maps',
  select_columns: 'maps',
  drop_columns: 'maps',
  rename_column: 'maps',
  clone_column: 'maps',
  reorder_columns: 'maps',
  formula: 'maps',
  by_example: 'maps',
  conditional: 'maps',
  date_part: 'maps',
  truncate_date: 'maps',
  epoch_to_timestamp: 'maps',
  rolling_window: 'looks-around',
  one_hot: 'maps',
  multi_label: 'maps',
  pivot: 'reshapes',
  unpivot: 'reshapes',
  custom_sql: 'reshapes',
  fill_missing: 'looks-around',
  replace: 'maps',
  trim: 'maps',
  change_case: 'maps',
  length: 'maps',
  split: 'maps',
  round: 'maps',
  floor: 'maps',
  ceiling: 'maps',
  min_max_scale: 'looks-around',
}

/** The words by which an expression can reach beyond its row, or differ between two readings. */
const BEYOND_ROW =
  /\b(over|select|unnest|unlist|generate_subscripts|regexp_split_to_table|random|uuid\w*|gen_random_uuid)\b/i

export function rowEffect(step: Step): RowEffect {
  if ('expression' in step && BEYOND_ROW.test(step.expression)) return 'matches'
  if (step.op === 'fill_missing' && step.with === 'value') return 'maps'
  if (step.op === 'union' && step.distinct) return 'reshapes'
  return effects[step.op]
}
