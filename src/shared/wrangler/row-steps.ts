import { z } from 'zod'
import { aggregate, checkAggregate, column, columns, common, conditions } from './step-parts'

/** With `ignore_case`, text matches whatever its case and the spaces around it. */
export const joinKeysSchema = z
  .array(z.strictObject({ left: column, right: column, ignore_case: z.boolean().optional() }))
  .min(1)
export type JoinKey = z.infer<typeof joinKeysSchema>[number]

export const rowSteps = [
  z.strictObject({ op: z.literal('filter'), ...common, action: z.enum(['keep', 'drop']), ...conditions }),
  z.strictObject({
    op: z.literal('drop_missing'),
    ...common,
    columns,
    /** Whether a row goes when `any` of the columns is missing, which is the default, or only when `all` are. */
    match: z.enum(['any', 'all']).optional(),
  }),
  z.strictObject({
    op: z.literal('drop_duplicates'),
    ...common,
    /** Without them, whole rows are compared. */
    columns: columns.optional(),
    keep: z.enum(['first', 'last']).optional(),
    order_by: columns.optional(),
  }),
  z.strictObject({
    op: z.literal('sort'),
    ...common,
    by: z.array(z.strictObject({ column, descending: z.boolean().optional() })).min(1),
  }),
  z.strictObject({
    op: z.literal('join'),
    ...common,
    table: z.string().min(1),
    kind: z.enum(['left', 'inner', 'full', 'semi', 'anti']),
    keys: joinKeysSchema,
    /** The other table's columns to bring in. `semi` and `anti` only keep or drop rows, and ignore them. */
    columns: z.array(z.strictObject({ column, as: column.optional() })),
  }),
  /** Matches columns by name. */
  z.strictObject({
    op: z.literal('union'),
    ...common,
    table: z.string().min(1),
    distinct: z.boolean().optional(),
  }),
  z.strictObject({
    op: z.literal('group'),
    ...common,
    by: z.array(column),
    aggregates: z.array(z.strictObject({ ...aggregate, as: column }).superRefine(checkAggregate)).min(1),
  }),
] as const
