import type { Aggregate } from '@shared/wrangler/step-parts'
import { identifier, identifiers, literal } from '../../duckdb/quote'
import {
  append,
  type ColumnUse,
  named,
  NUMBER,
  type Operations,
  selectList,
  type StepSql,
  using,
} from './operation'
import { asText, exactPattern } from './text-sql'

export const reshapeOperations: Operations<'group' | 'pivot' | 'unpivot' | 'one_hot' | 'multi_label'> = {
  group: ({ by, aggregates }, from) => ({
    ...grouped(
      by,
      aggregates.map((aggregate) => [aggregate.as, aggregateSql(aggregate)]),
      from,
    ),
    uses: [...using(by), ...aggregates.flatMap(aggregateUses)],
  }),

  pivot(step, from) {
    const cells = columnPerValue(step.values, step.prefix ?? '', (value) =>
      aggregateSql(step, `${asText(step.names_from)} = ${literal(value)}`),
    )
    return {
      ...grouped(step.by, cells, from),
      uses: [...using([...step.by, step.names_from]), ...aggregateUses(step)],
    }
  },

  unpivot({ columns, names_to: names, values_to: values }, from) {
    const others = `* EXCLUDE (${identifiers(columns)})`
    const parts = columns.map((column) =>
      selectList([others, named(literal(column), names), named(identifier(column), values)], from),
    )
    return {
      select: parts.join('\nUNION ALL\n'),
      uses: using(columns),
      adds: [names, values],
      keeps: (column) => !columns.includes(column),
    }
  },

  one_hot({ column, values, prefix = `${column}_` }, from) {
    const flags = columnPerValue(values, prefix, (value) => flag(`${asText(column)} = ${literal(value)}`))
    return { ...append(flags, from), uses: [{ column }] }
  },

  multi_label({ column, delimiter, values, prefix = `${column}_` }, from) {
    const gap = exactPattern(delimiter)
    const flags = columnPerValue(values, prefix, (value) =>
      flag(
        `regexp_matches(${asText(column)}, ${literal(`(^|${gap}) *${exactPattern(value)} *(${gap}|\\z)`)})`,
      ),
    )
    return { ...append(flags, from), uses: [{ column }] }
  },
}

function grouped(by: string[], columns: [string, string][], from: string): Omit<StepSql, 'uses'> {
  const items = [...by.map(identifier), ...columns.map(([name, expression]) => named(expression, name))]
  return {
    select: selectList(items, from) + (by.length > 0 ? `\nGROUP BY ${identifiers(by)}` : ''),
    adds: columns.map(([name]) => name),
    keeps: (column) => by.includes(column),
  }
}

/** Every function skips missing values, and with `only`, the rows that do not meet it. */
function aggregateSql({ function: name, column, order_by: order = [] }: Aggregate, only?: string): string {
  const own = column === undefined ? null : identifier(column)
  const value = only ? `CASE WHEN ${only} THEN ${own ?? 1} END` : (own ?? '*')
  switch (name) {
    case 'first':
    case 'last':
      // The value itself settles what ties are left.
      return `${name === 'first' ? 'arg_min' : 'arg_max'}(${value}, (${identifiers(order)}, ${own}))`
    case 'count_distinct':
      return `count(DISTINCT ${value})`
    case 'mean':
      return `avg(${value})`
    case 'median':
      // The median of decimals would be cut to their scale.
      return `median(CAST(${value} AS DOUBLE))`
    default:
      return `${name}(${value})`
  }
}

function aggregateUses({ function: name, column, order_by: order }: Aggregate): ColumnUse[] {
  const needs = ['sum', 'mean', 'median'].includes(name) ? NUMBER : undefined
  return [...(column === undefined ? [] : [{ column, needs }]), ...using(order)]
}

function flag(condition: string): string {
  return `CASE WHEN ${condition} THEN 1 ELSE 0 END`
}

/** Column names ignore case and values do not, so a repeated name gets a number. */
function columnPerValue(
  values: string[],
  prefix: string,
  sql: (value: string) => string,
): [string, string][] {
  const taken = new Set<string>()
  return values.map((value) => {
    const wanted = prefix + (value || 'empty')
    let name = wanted
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}_${count}`
    taken.add(name.toLowerCase())
    return [name, sql(value)]
  })
}
