import type { Cell, Column } from '@shared/columns'
import type { Filter } from '@shared/contract/grid'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import { ANY_ROW, type Comparison, type RowCondition } from '../../duckdb/row-condition'
import { cellText } from '../cell-text'
import { findColumn } from '../find-column'
import { type Relation, rowsToSearch } from '../relation'
import { fromWallClock } from '../wall-clock'
import { comparesAsText, DATE_ONLY, filterValue, WITH_ZONE } from './filter-value'

export interface RowTest {
  sql: string
  /** For skipping files. */
  implies: RowCondition
}

const EVERY_ROW: RowTest = { sql: 'TRUE', implies: ANY_ROW }

/** A SELECT of the rows that pass every filter, in the relation's order. */
export async function filteredRows(
  connection: Connection,
  relation: Relation,
  filters: readonly Filter[],
): Promise<string> {
  if (filters.length === 0) return `SELECT * FROM (${relation.sql}\n)`
  const { sql, implies } = await filtersTest(connection, relation.columns, filters)
  return `SELECT * FROM (${await rowsToSearch(connection, relation, implies)}\n) WHERE ${sql}`
}

/** The condition that all the filters make together. `owner` names the table in errors. */
export async function filtersTest(
  connection: Connection,
  columns: readonly Column[],
  filters: readonly Filter[],
  owner?: string,
): Promise<RowTest> {
  const tests: RowTest[] = []
  for (const filter of filters) {
    tests.push(await testOf(connection, findColumn(columns, filter.column, owner), filter))
  }
  return tests.length > 0 ? allOf(tests) : EVERY_ROW
}

function allOf(tests: RowTest[]): RowTest {
  return {
    sql: tests.map(({ sql }) => `(${sql})`).join(' AND '),
    implies: { all: tests.map(({ implies }) => implies) },
  }
}

async function testOf(connection: Connection, column: Column, filter: Filter): Promise<RowTest> {
  const name = identifier(column.name)
  const search = (test: string, text: string): string =>
    `${test}(lower(${cellText(column)}), lower(${literal(text)}))`
  const zone = ('time_zone' in filter && filter.time_zone) || 'UTC'
  async function compare(operator: Comparison, text: string): Promise<RowTest> {
    const value = await filterValue(connection, column, text)
    const isLocal = column.kind === 'timestamp' && !WITH_ZONE.test(text)
    const test = (comparison: Comparison, bound: string): RowTest => {
      const constant = isLocal ? fromWallClock(bound, zone) : bound
      const isText = comparesAsText(column)
      return {
        sql: `${isText ? cellText(column) : name} ${comparison} ${constant}`,
        implies: { column: column.name, operator: comparison, value: constant, isText },
      }
    }
    if (!isWholeDay(column, text)) return test(operator, value)
    const nextMidnight = `${value} + INTERVAL 1 DAY`
    const from = test('>=', operator === '>' ? nextMidnight : value)
    const to = test('<', operator === '<' ? value : nextMidnight)
    return operator === '=' ? allOf([from, to]) : operator.startsWith('>') ? from : to
  }

  async function oneOf(values: readonly Cell[]): Promise<RowTest> {
    const tests: RowTest[] = []
    for (const value of values) {
      tests.push(
        await (value === null
          ? testOf(connection, column, { ...filter, operator: 'null' })
          : compare('=', value)),
      )
    }
    const texts = values.filter((value) => value !== null)
    // DuckDB looks a value up in a list, where it would try a chain of ORs one by one.
    const sql =
      comparesAsText(column) && texts.length > 0
        ? [
            `${cellText(column)} IN (${texts.map(literal).join(', ')})`,
            ...(values.includes(null) ? [`${name} IS NULL`] : []),
          ]
        : tests.map((test) => `(${test.sql})`)
    return {
      sql: sql.join(' OR ') || 'FALSE',
      implies: tests.length > 0 ? { any: tests.map(({ implies }) => implies) } : ANY_ROW,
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
    case 'in':
      return oneOf(filter.values)
    case 'not-in':
      return { sql: `(${(await oneOf(filter.values)).sql}) IS NOT TRUE`, implies: ANY_ROW }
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
