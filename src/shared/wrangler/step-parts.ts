import { z } from 'zod'

export const column = z.string().min(1)
export const columns = z.array(column).min(1)

/** A number for a numeric column. Dates, times and numbers too long for a double are text. */
export const value = z.union([z.string(), z.number(), z.boolean()])
export type StepValue = z.infer<typeof value>

/** `enabled: false` keeps a step in the list and out of the SQL. */
export const common = { enabled: z.boolean().optional() }

/** As in SQL, a missing value meets no comparison, except that it differs from every value. */
export const conditionSchema = z.discriminatedUnion('operator', [
  z.strictObject({ column, operator: z.enum(['missing', 'not_missing']) }),
  z.strictObject({
    column,
    operator: z.enum(['equals', 'not_equals', 'less_than', 'at_most', 'greater_than', 'at_least']),
    value,
  }),
  z.strictObject({ column, operator: z.literal('between'), value, to: value }),
  z.strictObject({ column, operator: z.literal('one_of'), values: z.array(value).min(1) }),
  z.strictObject({
    column,
    operator: z.enum(['contains', 'not_contains', 'starts_with', 'ends_with', 'matches']),
    value: z.string(),
    ignore_case: z.boolean().optional(),
  }),
])
export type Condition = z.infer<typeof conditionSchema>

export const conditions = {
  conditions: z.array(conditionSchema).min(1),
  /** `all` unless given. */
  match: z.enum(['all', 'any']).optional(),
}

export const aggregateFunctionSchema = z.enum([
  'min',
  'max',
  'first',
  'last',
  'sum',
  'mean',
  'median',
  'count',
  'count_distinct',
])
export type AggregateFunction = z.infer<typeof aggregateFunctionSchema>

export const aggregate = {
  function: aggregateFunctionSchema,
  /** Without one, `count` counts rows. Every other function needs it. */
  column: column.optional(),
  /** Needed by `first` and `last`. Each column settles the ties of those before it. */
  order_by: columns.optional(),
}
export type Aggregate = z.infer<z.ZodObject<typeof aggregate>>

export function checkAggregate(given: Aggregate, context: z.RefinementCtx): void {
  if (!given.column && given.function !== 'count')
    context.addIssue({ code: 'custom', path: ['column'], message: 'Choose a column' })
  if (!given.order_by && (given.function === 'first' || given.function === 'last'))
    context.addIssue({ code: 'custom', path: ['order_by'], message: 'Choose the columns to order by' })
}
