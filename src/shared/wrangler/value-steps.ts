import { z } from 'zod'
import { column, columns, common, value } from './step-parts'

/** The column is changed in place, unless `as` names a new one. */
const target = { ...common, column, as: column.optional() }

export const valueSteps = [
  z
    .strictObject({
      op: z.literal('fill_missing'),
      ...target,
      with: z.enum(['value', 'mean', 'median', 'previous', 'next']),
      value: value.optional(),
      /** Needed by `previous` and `next`. */
      order_by: columns.optional(),
      partition_by: z.array(column).optional(),
    })
    .refine((step) => step.with !== 'value' || step.value !== undefined, {
      path: ['value'],
      message: 'Enter a value',
    })
    .refine((step) => step.order_by || (step.with !== 'previous' && step.with !== 'next'), {
      path: ['order_by'],
      message: 'Choose the columns to order by',
    }),
  z.strictObject({
    op: z.literal('replace'),
    ...target,
    find: z.string(),
    /** Null makes a value that matches missing. */
    with: z.string().nullable(),
    /** `part` unless given. */
    match: z.enum(['part', 'whole', 'regex']).optional(),
    ignore_case: z.boolean().optional(),
  }),
  z.strictObject({ op: z.literal('trim'), ...target, side: z.enum(['both', 'start', 'end']).optional() }),
  z.strictObject({ op: z.literal('change_case'), ...target, to: z.enum(['lower', 'upper', 'capitalized']) }),
  z.strictObject({ op: z.literal('length'), ...common, column, as: column }),
  /** `into` names a new column for each of the first parts. */
  z.strictObject({ op: z.literal('split'), ...common, column, delimiter: z.string().min(1), into: columns }),
  z.strictObject({ op: z.literal('round'), ...target, digits: z.int().min(-18).max(18).optional() }),
  z.strictObject({ op: z.literal('floor'), ...target }),
  z.strictObject({ op: z.literal('ceiling'), ...target }),
  /** To the range from 0 to 1, unless another is given. */
  z.strictObject({
    op: z.literal('min_max_scale'),
    ...target,
    min: z.number().optional(),
    max: z.number().optional(),
  }),
] as const
