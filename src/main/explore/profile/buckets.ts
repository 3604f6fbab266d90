import type { Column } from '@shared/columns'
import type { Bucket } from '@shared/contract/profile'
import type { Connection } from '../../duckdb/connection'
import { filterValue } from '../grid/filter-value'

// `counts` is a SELECT of each distinct `value` with its number of rows, `n`.

export const TOP_VALUES = 8
const LONGEST_VALUE = 500

export async function topValues(connection: Connection, column: Column, counts: string): Promise<Bucket[]> {
  const rows = await connection.tuples<[string, boolean, number]>(`
    SELECT left(text, ${LONGEST_VALUE}), length(text) > ${LONGEST_VALUE}, CAST(n AS DOUBLE)
    FROM (SELECT CAST(value AS VARCHAR) AS text, * FROM (${counts}) ORDER BY n DESC, value LIMIT ${TOP_VALUES})
    ORDER BY n DESC, value`)
  return rows.map(([value, cut, rows]) => {
    if (cut) return { label: `${value}…`, rows, filters: [] }
    // A time filter takes only calendar dates, so an infinite one is found by its text.
    const operator = column.kind !== 'text' && /^-?infinity$/.test(value) ? 'starts-with' : '='
    return { label: value, rows, filters: [{ column: column.name, operator, value }] }
  })
}

/** Counts with the very values that the filters will use, so that a click gives the rows that its bar promised. */
export async function histogram(
  connection: Connection,
  column: Column,
  counts: string,
  { min, edges, max }: { min: string; edges: string[]; max: string },
): Promise<Bucket[]> {
  const ranges = [min, ...edges].map((from, index) => ({ from, to: edges[index] }))
  const sums: string[] = []
  let lower = 'TRUE'
  for (const { to } of ranges) {
    const upper = to === undefined ? 'TRUE' : `value < ${await filterValue(connection, column, to)}`
    sums.push(`CAST(coalesce(sum(n) FILTER (${lower} AND ${upper}), 0) AS DOUBLE)`)
    lower = `NOT (${upper})`
  }
  const [rows = []] = await connection.tuples<number[]>(`SELECT ${sums.join(', ')} FROM (${counts})`)
  return ranges.map(({ from, to }, index) => ({
    label: to === undefined ? `${from} to ${max}` : `${from} to under ${to}`,
    rows: rows[index] ?? 0,
    filters: [
      { column: column.name, operator: '>=', value: from },
      { column: column.name, operator: to === undefined ? '<=' : '<', value: to ?? max },
    ],
  }))
}
