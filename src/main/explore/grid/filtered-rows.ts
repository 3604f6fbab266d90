import type { Column } from '@shared/columns'
import type { Filter } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import type { Relation } from '../relation'
import { comparesAsText, DATE_ONLY, filterValue } from './filter-value'

/** A SELECT of the rows that pass every filter, in the relation's order. */
export async function filteredRows(
  connection: Connection,
  relation: Relation,
  filters: readonly Filter[],
): Promise<string> {
  const conditions = ['TRUE']
  for (const filter of filters) {
    conditions.push(await condition(connection, findColumn(relation.columns, filter.column), filter))
  }
  return `SELECT * FROM (${relation.sql}\n) WHERE (${conditions.join(') AND (')})`
}

async function condition(connection: Connection, column: Column, filter: Filter): Promise<string> {
  const name = identifier(column.name)
  const search = (test: string, text: string): string =>
    `${test}(lower(${cellText(column)}), lower(${literal(text)}))`
  const compare = async (operator: string, text: string): Promise<string> =>
    `${operand(column, text)} ${operator} ${await filterValue(connection, column, text)}`

  switch (filter.operator) {
    case 'null':
      return `${name} IS NULL`
    case 'not-null':
      return `${name} IS NOT NULL`
    case 'contains':
      return search('contains', filter.value)
    case 'not-contains':
      return `${search('contains', filter.value)} IS NOT TRUE`
    case 'starts-with':
      return search('starts_with', filter.value)
    case 'between':
      return `${await compare('>=', filter.value)} AND ${await compare('<=', filter.to)}`
    case '!=':
      return compare('IS DISTINCT FROM', filter.value)
    default:
      return compare(filter.operator, filter.value)
  }
}

function operand(column: Column, text: string): string {
  if (comparesAsText(column)) return cellText(column)
  // A date without a time stands for its whole day.
  const wholeDay = column.kind === 'timestamp' && DATE_ONLY.test(text.trim())
  return wholeDay ? `CAST(${identifier(column.name)} AS DATE)` : identifier(column.name)
}
