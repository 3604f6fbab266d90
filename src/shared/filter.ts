import { z } from 'zod'
import { timeZoneSchema } from './time-zone'

const common = {
  column: z.string(),
  label: z.string().min(1).optional().describe('What a caption says in place of the condition.'),
}

/** Text as the user typed it, which is read by the column's type. YAML may leave a number unquoted. */
const value = z.union([z.string(), z.number(), z.boolean()]).transform(String)

/** The zone of a time, or of a whole day, that names none. The default is UTC. */
const time_zone = timeZoneSchema.optional()

/** One condition on rows, for grids, exports, charts and dashboards. */
export const filterSchema = z.discriminatedUnion('operator', [
  z.object({ ...common, operator: z.enum(['null', 'not-null']) }),
  z.object({ ...common, operator: z.enum(['contains', 'not-contains', 'starts-with']), value }),
  z.object({ ...common, operator: z.enum(['=', '!=', '<', '<=', '>', '>=']), value, time_zone }),
  /** Includes both ends. */
  z.object({ ...common, operator: z.literal('between'), value, to: value, time_zone }),
  /** A null in the list stands for the rows without a value. */
  z.object({ ...common, operator: z.enum(['in', 'not-in']), values: z.array(value.nullable()) }),
])
export type Filter = z.infer<typeof filterSchema>
export type Operator = Filter['operator']

export const operatorLabels: Record<Operator, string> = {
  '=': 'is',
  '!=': 'is not',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is greater than',
  '>=': 'is at least',
  between: 'is between',
  contains: 'contains',
  'not-contains': 'does not contain',
  'starts-with': 'starts with',
  in: 'is one of',
  'not-in': 'is none of',
  null: 'is null',
  'not-null': 'is not null',
}

export function describeFilter(filter: Filter): string {
  const words = [filter.column, operatorLabels[filter.operator]]
  if ('value' in filter) words.push(filter.value === '' ? '""' : filter.value)
  if ('to' in filter) words.push('and', filter.to)
  if ('values' in filter)
    words.push(filter.values.map((value) => (value === '' ? '""' : (value ?? 'null'))).join(', '))
  if ('time_zone' in filter && filter.time_zone) words.push(`(${filter.time_zone})`)
  return words.join(' ')
}

/** What a chart or a tile says of its own filters. Undefined without any. */
export function filterCaption(filters: readonly Filter[] = []): string | undefined {
  if (filters.length === 0) return undefined
  return `Filtered: ${filters.map((filter) => filter.label ?? describeFilter(filter)).join('; ')}`
}
