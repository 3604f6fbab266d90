import type { Column } from '@shared/columns'
import type { Filter } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import { ANY_ROW, type Comparison, type RowCondition } from '../../duckdb/row-condition'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import { type Relation, rowsToSearch } from '../relation'
import { comparesAsText, DATE_ONLY, filterValue } from './filter-value'

interface Test {
  sql: string
  implies: RowCondition
}

/** A SELECT of the rows that pass every filter, in the relation's order. */
export async function filteredRows(
  connection: Connection,
  relation: Relation,
  filters: readonly Filter[],
): Promise<string> {
  if (filters.length === 0) return `SELECT * FROM (${relation.sql}\n)`
  const tests: Test[] = []
  for (const filter of filters) {
    tests.push(await testOf(connection, findColumn(relation.columns, filter.column), filter))
  }
  const { sql, implies } = allOf(tests)
  return `SELECT * FROM (${await rowsToSearch(connection, relation, implies)}\n) WHERE ${sql}`
}

function allOf(tests: Test[]): Test {
  return {
    sql: tests.map(({ sql }) => `(${sql})`).join(' AND '),
    implies: { all: tests.map(({ implies }) => implies) },
  }
}

async function testOf(connection: Connection, column: Column, filter: Filter): Promise<Test> {
  const name = identifier(column.name)
  const search = (test: string, text: string): string =>
    `${test}(lower(${cellText(column)}), lower(${literal(text)}))`
  async function compare(operator: Comparison, text: string): Promise<Test> {
    const value = await filterValue(connection, column, text)
    return {
      sql: `${operand(column, text)} ${operator} ${value}`,
      implies: isWholeDay(column, text)
        ? aroundDay(column, operator, value)
        : { column: column.name, operator, value, isText: comparesAsText(column) },
    }
  }

  switch (filter.operator) {
    case 'null':
      return { sql: `${name} IS NULL`, implies: { column: column.name, isNull: true } }
    case 'not-null':
      return { sql: `${name} IS NOT NULL`, implies: { column: column.name, isNull: false } }
    case 'contains':
      return { sql: search('contains', filter.value), implies: ANY_ROW }
    case 'not-contains':
      return { sql: `${search('contains', filter.value)} IS NOT TRUE`, implies: ANY_ROW }
    case 'starts-with':
      return { sql: search('starts_with', filter.value), implies: ANY_ROW }
    case 'between':
      return allOf([await compare('>=', filter.value), await compare('<=', filter.to)])
    case '!=':
      return { sql: `(${(await compare('=', filter.value)).sql}) IS NOT TRUE`, implies: ANY_ROW }
    default:
      return compare(filter.operator, filter.value)
  }
}

/** A date without a time stands for its whole day. */
function isWholeDay({ kind }: Column, text: string): boolean {
  return kind === 'timestamp' && DATE_ONLY.test(text.trim())
}

function operand(column: Column, text: string): string {
  if (comparesAsText(column)) return cellText(column)
  return isWholeDay(column, text) ? `CAST(${identifier(column.name)} AS DATE)` : identifier(column.name)
}

function aroundDay({ name: column }: Column, operator: Comparison, midnight: string): RowCondition {
  const nextMidnight = `${midnight} + INTERVAL 1 DAY`
  const from: RowCondition = {
    column,
    operator: '>=',
    value: operator === '>' ? nextMidnight : midnight,
    isText: false,
  }
  const to: RowCondition = {
    column,
    operator: '<',
    value: operator === '<' ? midnight : nextMidnight,
    isText: false,
  }
  return operator === '=' ? { all: [from, to] } : operator.startsWith('>') ? from : to
}
