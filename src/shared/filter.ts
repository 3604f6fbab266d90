import { z } from 'zod'
import { timeZoneSchema } from './time-zone'

const column = z.string()

/** Text as the user typed it, which is read by the column's type. YAML may leave a number unquoted. */
const value = z.union([z.string(), z.number(), z.boolean()]).transform(String)

/** The zone of a time, or of a whole day, that names none. The default is UTC. */
const time_zone = timeZoneSchema.optional()

/** One condition on rows, for grids, exports, charts and dashboards. */
export const filterSchema = z.discriminatedUnion('operator', [
  z.object({ column, operator: z.enum(['null', 'not-null']) }),
  z.object({ column, operator: z.enum(['contains', 'not-contains', 'starts-with']), value }),
  z.object({ column, operator: z.enum(['=', '!=', '<', '<=', '>', '>=']), value, time_zone }),
  /** Includes both ends. */
  z.object({ column, operator: z.literal('between'), value, to: value, time_zone }),
  /** A null in the list stands for the rows without a value. */
  z.object({ column, operator: z.enum(['in', 'not-in']), values: z.array(value.nullable()) }),
])
export type Filter = z.infer<typeof filterSchema>
export type Operator = Filter['operator']
