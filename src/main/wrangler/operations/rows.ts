import type { JoinKey } from '@shared/wrangler/row-steps'
import { identifier } from '../../duckdb/quote'
import { conditionsSql, conditionUse } from './condition-sql'
import { named, type Operations, selectList, using } from './operation'
import { over, totalOrder, withWholeRow } from './window-sql'

export const rowOperations: Operations<
  'filter' | 'drop_missing' | 'drop_duplicates' | 'sort' | 'join' | 'union'
> = {
  filter(step, from) {
    const test = conditionsSql(step)
    return {
      // NOT would also drop the rows whose value is missing.
      select: `SELECT *\nFROM ${from}\nWHERE ${step.action === 'keep' ? test : `(${test}) IS NOT TRUE`}`,
      uses: step.conditions.map(conditionUse),
    }
  },

  drop_missing({ columns, match }, from) {
    const present = columns.map((column) => `${identifier(column)} IS NOT NULL`)
    return {
      select: `SELECT *\nFROM ${from}\nWHERE ${present.join(match === 'all' ? ' OR ' : ' AND ')}`,
      uses: using(columns),
    }
  },

  drop_duplicates({ columns, keep, order_by: order }, from) {
    if (!columns) return { select: `SELECT DISTINCT *\nFROM ${from}`, uses: [] }
    const rank = `row_number() ${over(columns, totalOrder(order, keep === 'last'))}`
    return {
      select: `SELECT *\nFROM ${withWholeRow(from)}\nQUALIFY ${rank} = 1`,
      uses: [...using(columns), ...using(order)],
    }
  },

  sort({ by }, from) {
    const keys = by.map(
      ({ column, descending }) => `${identifier(column)}${descending ? ' DESC' : ''} NULLS LAST`,
    )
    return { select: `SELECT *\nFROM ${from}\nORDER BY ${keys.join(', ')}`, uses: by }
  },

  join({ table, kind, keys, columns }, from) {
    const sides = keys.map(
      ({ left, right }) => [left, `l.${identifier(left)}`, `r.${identifier(right)}`] as const,
    )
    const merged = sides.map(([name, left, right]) => named(`coalesce(${left}, ${right})`, name))
    const brought = kind === 'semi' || kind === 'anti' ? [] : columns
    const items = [
      kind === 'full' ? `l.* REPLACE (${merged.join(', ')})` : 'l.*',
      ...brought.map(({ column, as = column }) => named(`r.${identifier(column)}`, as)),
    ]
    const on = keys.map((key) => `${keySql(key, 'left', 'l.')} = ${keySql(key, 'right', 'r.')}`).join(' AND ')
    return {
      select: `${selectList(items, `${from} AS l`)}\n${kind.toUpperCase()} JOIN ${identifier(table)} AS r ON ${on}`,
      uses: using(keys.map(({ left }) => left)),
      adds: brought.map(({ column, as = column }) => as),
    }
  },

  union: ({ table, distinct }, from) => ({
    select: `SELECT * FROM ${from}\nUNION${distinct ? '' : ' ALL'} BY NAME\nSELECT * FROM ${identifier(table)}`,
    uses: [],
  }),
}

/** One side of a join's key, as it is compared. */
export function keySql(key: JoinKey, side: 'left' | 'right', qualifier = ''): string {
  const column = qualifier + identifier(key[side])
  return key.ignore_case ? `lower(trim(${column}))` : column
}
