import type { Column } from '@shared/columns'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'

export interface RowDifference {
  /** Rows that should be stored, and are not. */
  missing: number
  /** Rows that are stored, and should not be. */
  extra: number
  /** A SELECT of both, valid until the next comparison. Its first column, `SIDE`, is `missing` or `extra`. */
  sql: string
}

export const SIDE = internalName('side')

const COPIES = internalName('copies')
const PLACE = internalName('place')
const UNEQUAL = internalName('unequal')
const DIFFERENT = internalName('different')
/** A floating-point sum depends on the order of its terms, in its last digits. */
const TOLERANCE = 1e-9

/** Compares two SELECTs as collections of rows, in which order does not count and repeats do. */
export async function compareRows(
  connection: Connection,
  columns: readonly Column[],
  expected: string,
  stored: string,
): Promise<RowDifference> {
  const names = (list: readonly Column[]): string[] => list.map(({ name }) => identifier(name))
  const all = names(columns).join(', ')
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${UNEQUAL} AS
    SELECT ${all}, CAST(sum(${COPIES}) AS BIGINT) AS ${COPIES} FROM (
      SELECT ${all}, 1 AS ${COPIES} FROM (${expected}) UNION ALL SELECT ${all}, -1 FROM (${stored})
    ) GROUP BY ${all} HAVING sum(${COPIES}) <> 0`)

  // What is left is paired off in order of its floats, among the rows that agree in all else.
  const floats = names(columns.filter(({ kind }) => kind === 'float'))
  const exact = names(columns.filter(({ kind }) => kind !== 'float'))
  const order =
    floats.length > 0
      ? `ORDER BY ${floats.map((name) => `printf('%.6e', ${name})`).join(', ')}, ${floats.join(', ')}`
      : ''
  const tests = [
    ...[...exact, PLACE].map((name) => `a.${name} IS NOT DISTINCT FROM b.${name}`),
    `a.${SIDE} <> b.${SIDE}`,
    ...floats.map((name) => isNear(`a.${name}`, `b.${name}`)),
  ]
  await connection.run(`
    CREATE OR REPLACE TEMP TABLE ${DIFFERENT} AS
    WITH copies AS (
      SELECT CASE WHEN ${COPIES} > 0 THEN 'missing' ELSE 'extra' END AS ${SIDE}, ${all},
        unnest(range(abs(${COPIES}))) AS ${COPIES}
      FROM ${UNEQUAL}
    ), placed AS (
      SELECT ${SIDE}, ${all}, row_number() OVER (PARTITION BY ${[SIDE, ...exact].join(', ')} ${order}) AS ${PLACE} FROM copies
    )
    SELECT a.* EXCLUDE (${PLACE}) FROM placed AS a ANTI JOIN placed AS b ON ${tests.join(' AND ')}`)
  const [[missing = 0, extra = 0] = []] = await connection.tuples<[number, number]>(
    `SELECT count(*) FILTER (${SIDE} = 'missing')::DOUBLE, count(*) FILTER (${SIDE} = 'extra')::DOUBLE FROM ${DIFFERENT}`,
  )
  return { missing, extra, sql: `SELECT * FROM ${DIFFERENT}` }
}

function isNear(a: string, b: string): string {
  const gap = `abs(${a}::DOUBLE - ${b}::DOUBLE) <= ${TOLERANCE} * greatest(abs(${a}), abs(${b}), 1)`
  return `(${a} IS NOT DISTINCT FROM ${b} OR (isfinite(${a}) AND isfinite(${b}) AND ${gap}))`
}
