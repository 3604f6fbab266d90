import type { Aggregate, Grain } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import type { Filter } from '@shared/filter'
import { findColumn } from '../find-column'
import { DATE_ONLY } from '../grid/filter-value'
import { measureSql } from '../measure-sql'
import type { Relation } from '../relation'

/** How much of a key column a summary keeps, from least to most. Only a timestamp is ever less than exact. */
const precisions = ['day', 'hour', 'minute', 'exact'] as const
export type Precision = (typeof precisions)[number]

/** The aggregates whose results for parts of the rows combine into the result for all of them. */
export type PartialAggregate = 'sum' | 'count' | 'min' | 'max'

/** SQL for what a summary keeps of each group. An average is kept as its sum and its count. */
export function partialsOf(
  relation: Relation,
  aggregate: PartialAggregate | 'avg',
  column?: string,
): string[] {
  const { input, combine } = measureSql(relation, 'The table', aggregate, column)
  return aggregate === 'avg' ? [`sum(${input})`, `count(${input})`] : [combine(input)]
}

/**
 * What a summary of a table holds, or what a tile needs one to hold: the columns that it is grouped by, and the
 * aggregates of each group. Days are those of `zone`. Hours and minutes are those of UTC.
 */
export class SummaryShape {
  readonly keys = new Map<string, Precision>()
  /** As SQL over the table's rows. */
  readonly partials = new Set<string>()
  /** Such a shape is often large, and is kept from making a shared one too large. */
  countsDistinct = false

  constructor(
    private readonly relation: Relation,
    readonly zone: string,
  ) {}

  groupBy(name: string, grain?: Grain | null): this {
    const precision =
      grain === 'hour' || grain === 'minute' ? grain : grain && grain !== 'second' ? 'day' : 'exact'
    return this.keep(this.column(name), precision)
  }

  filterBy(filter: Filter): this {
    return this.keep(this.column(filter.column), this.precisionOf(filter))
  }

  /** False for an aggregate that only the rows themselves can give. */
  measure(aggregate: Aggregate | undefined, name: string | undefined): boolean {
    if (aggregate === undefined || aggregate === 'median' || aggregate === 'first' || aggregate === 'last')
      return false
    // Distinct values cannot be added up, so each stays a group of its own.
    if (aggregate === 'distinct') this.groupBy(name ?? '').countsDistinct = true
    else for (const partial of partialsOf(this.relation, aggregate, name)) this.partials.add(partial)
    return true
  }

  add(other: SummaryShape): this {
    for (const [name, precision] of other.keys) this.keep(this.column(name), precision)
    for (const partial of other.partials) this.partials.add(partial)
    return this
  }

  covers(need: SummaryShape): boolean {
    const holds = ([name, wanted]: [string, Precision]): boolean => {
      const kept = this.keys.get(name)
      if (kept === 'day' && this.zone !== need.zone) return false
      // Some zones are half an hour from UTC.
      if (kept === 'hour' && need.zone !== 'UTC') return false
      return kept !== undefined && precisions.indexOf(kept) >= precisions.indexOf(wanted)
    }
    return [...need.keys].every(holds) && [...need.partials].every((partial) => this.partials.has(partial))
  }

  private column(name: string): Column {
    return findColumn(this.relation.columns, name)
  }

  private keep({ name, kind }: Column, wanted: Precision): this {
    const precision =
      kind !== 'timestamp' ? 'exact' : wanted === 'hour' && this.zone !== 'UTC' ? 'minute' : wanted
    const kept = this.keys.get(name) ?? 'day'
    this.keys.set(name, precisions.indexOf(precision) > precisions.indexOf(kept) ? precision : kept)
    return this
  }

  /** The least precision at which the filter keeps or drops each group whole. */
  private precisionOf(filter: Filter): Precision {
    if ('values' in filter) return filter.values.length === 0 ? 'day' : 'exact'
    if (!('value' in filter)) return 'day'
    const { operator, value } = filter
    const isComparison = !['contains', 'not-contains', 'starts-with'].includes(operator)
    if (!isComparison || (('time_zone' in filter && filter.time_zone) || 'UTC') !== this.zone) return 'exact'
    if (DATE_ONLY.test(value) && (!('to' in filter) || DATE_ONLY.test(filter.to))) return 'day'
    const [, minutes] = /^[\d-]+ \d\d:(\d\d):00$/.exec(value) ?? []
    if (minutes === undefined || (operator !== '>=' && operator !== '<')) return 'exact'
    return minutes === '00' ? 'hour' : 'minute'
  }
}
