import { z } from 'zod'
import { aggregate, checkAggregate, column, columns, common, conditions, value } from './step-parts'

const targetTypeSchema = z.enum(['text', 'integer', 'float', 'decimal', 'boolean', 'date', 'timestamp'])

const datePartSchema = z.enum([
  'date',
  'year',
  'quarter',
  'month',
  'week',
  'day',
  'day_of_week',
  'day_of_year',
  'hour',
  'minute',
  'second',
])

const dateUnitSchema = z.enum(['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute', 'second'])

/** A constant, which may be missing, or another column's value. */
const outcome = z.union([value, z.null(), z.strictObject({ column })])
export type Outcome = z.infer<typeof outcome>

/** Each becomes a column. They are kept in the step, so that new data cannot change the table's columns. */
const values = z.array(z.string()).min(1).max(500)

/** In every step, `as` names a new column, which goes last. */
export const columnSteps = [
  z.strictObject({
    op: z.literal('change_type'),
    ...common,
    column,
    to: targetTypeSchema,
    /** For `decimal`: digits after the point, 2 unless given. */
    scale: z.int().min(0).max(18).optional(),
    /** For `date` and `timestamp`: a strptime format such as `%d/%m/%Y`. ISO 8601 unless given. */
    format: z.string().min(1).optional(),
    /** A value that cannot be converted fails the run, unless this is `missing`. */
    on_error: z.enum(['fail', 'missing']).optional(),
  }),
  z.strictObject({ op: z.literal('select_columns'), ...common, columns }),
  z.strictObject({ op: z.literal('drop_columns'), ...common, columns }),
  z.strictObject({ op: z.literal('rename_column'), ...common, column, as: column }),
  z.strictObject({ op: z.literal('clone_column'), ...common, column, as: column }),
  /** These columns come first, and the others follow as they were. */
  z.strictObject({ op: z.literal('reorder_columns'), ...common, columns }),
  z.strictObject({
    op: z.literal('formula'),
    ...common,
    expression: z.string().min(1),
    as: column,
    /** Whether `as` names an existing column, whose values are replaced. */
    replace: z.boolean().optional(),
  }),
  z.strictObject({
    op: z.literal('by_example'),
    ...common,
    columns,
    /** `inputs` holds a row's values of `columns`. Only `expression` decides the result. */
    examples: z.array(z.strictObject({ inputs: z.array(z.string().nullable()), output: z.string() })),
    expression: z.string().min(1),
    as: column,
  }),
  z.strictObject({
    op: z.literal('conditional'),
    ...common,
    cases: z.array(z.strictObject({ ...conditions, then: outcome })).min(1),
    otherwise: outcome.optional(),
    as: column,
  }),
  z.strictObject({ op: z.literal('date_part'), ...common, column, part: datePartSchema, as: column }),
  z.strictObject({
    op: z.literal('truncate_date'),
    ...common,
    column,
    unit: dateUnitSchema,
    as: column.optional(),
  }),
  z.strictObject({
    op: z.literal('epoch_to_timestamp'),
    ...common,
    column,
    unit: z.enum(['seconds', 'milliseconds', 'microseconds', 'nanoseconds']),
    as: column.optional(),
  }),
  z.strictObject({
    op: z.literal('rolling_window'),
    ...common,
    column,
    function: z.enum(['mean', 'sum', 'min', 'max', 'count']),
    /** The window ends at the row, and holds this many `unit`s. */
    size: z.int().min(1).max(1_000_000),
    /** `rows` unless given. A unit of time applies to the first column of `order_by`. */
    unit: z.enum(['rows', 'seconds', 'minutes', 'hours', 'days']).optional(),
    order_by: columns,
    partition_by: z.array(column).optional(),
    as: column,
  }),
  /** `prefix` begins the new columns' names, and is the column's name and `_` unless given. */
  z.strictObject({ op: z.literal('one_hot'), ...common, column, values, prefix: z.string().optional() }),
  z.strictObject({
    op: z.literal('multi_label'),
    ...common,
    column,
    delimiter: z.string().min(1),
    values,
    prefix: z.string().optional(),
  }),
  z
    .strictObject({
      op: z.literal('pivot'),
      ...common,
      by: z.array(column),
      names_from: column,
      values,
      ...aggregate,
      prefix: z.string().optional(),
    })
    .superRefine(checkAggregate),
  z.strictObject({ op: z.literal('unpivot'), ...common, columns, names_to: column, values_to: column }),
  /** One SELECT, in which the rows so far are the table `previous`. */
  z.strictObject({ op: z.literal('custom_sql'), ...common, sql: z.string().min(1) }),
] as const
