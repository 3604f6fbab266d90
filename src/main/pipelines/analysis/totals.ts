import type { Relation } from './relation'
import type { Totals } from './strategy'
import { isIntegerType } from './time-spans'
import type { Value } from './values'

const COMBINED_BY: Record<string, 'sum' | 'min' | 'max' | undefined> = {
  count: 'sum',
  count_star: 'sum',
  sum: 'sum',
  min: 'min',
  max: 'max',
}
/** The types that are stored as they are, and so keep their order. */
const ORDERED_TYPE = /^(U?(TINYINT|SMALLINT|INTEGER|BIGINT)|DECIMAL\(.*|FLOAT|DOUBLE|VARCHAR|DATE|TIMESTAMP)$/

/** Null unless the result has one row for each group, with all its keys, and otherwise only totals that add up. */
export function totalsOf({ columns, groupedBy }: Relation): Totals | null {
  if (!columns || !groupedBy) return null
  const ids = new Set(groupedBy.map(({ id }) => id))
  if (!groupedBy.every(({ id }) => columns.some(({ value }) => value.id === id))) return null
  const totals: Totals = new Map()
  for (const { name, value } of columns.filter((column) => !ids.has(column.value.id))) {
    const combiner = combinerOf(value)
    if (!combiner) return null
    totals.set(name, combiner)
  }
  return totals
}

function combinerOf({ aggregate, call }: Value): 'sum' | 'min' | 'max' | undefined {
  if (aggregate) {
    const combiner = COMBINED_BY[aggregate.name]
    return combiner === 'sum' || ORDERED_TYPE.test(aggregate.of ?? '') ? combiner : undefined
  }
  // A cast that cannot round, as in CAST(sum(quantity) AS BIGINT).
  const { name = '', of = '' } = call?.operands[0]?.aggregate ?? {}
  const isWhole = name.startsWith('count') || (name === 'sum' && isIntegerType(of))
  return isWhole && !call?.node.try_cast && isIntegerType(call?.node.cast_type?.id ?? '')
    ? COMBINED_BY[name]
    : undefined
}
