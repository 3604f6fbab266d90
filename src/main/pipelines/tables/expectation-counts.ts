import type { ExpectationResult } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import type { CheckedExpectation } from '../definition/pipeline'

export interface CheckedRows {
  /** A SELECT of the rows that no `drop` expectation refused. */
  kept: string
  rows: number
}

export interface RowChecker {
  /** `isInput` tells an input's rows from the result's. */
  check(select: string, expectations: readonly CheckedExpectation[], isInput: boolean): Promise<CheckedRows>
}

/** Counts the rows of `select`, and those that break each expectation, in one scan. */
export async function countFailures(
  connection: Connection,
  select: string,
  expectations: readonly CheckedExpectation[],
): Promise<CheckedRows & { dropped: number; outcomes: (CheckedExpectation & ExpectationResult)[] }> {
  for (const expectation of expectations) await bindExpectation(connection, select, expectation)
  const keeps =
    expectations
      .filter(({ action }) => action === 'drop')
      .map(holds)
      .join(' AND ') || 'TRUE'
  const counts = [keeps, ...expectations.map(holds)].map((test) => `count(*) FILTER (NOT (${test}))`)
  const [totals = []] = await connection.tuples<bigint[]>(
    `SELECT count(*), ${counts.join(', ')} FROM (${select})`,
  )
  const [rows = 0, dropped = 0, ...failures] = totals.map(Number)
  return {
    kept: dropped > 0 ? `SELECT * FROM (${select}) WHERE ${keeps}` : select,
    rows,
    dropped,
    outcomes: expectations.map((expectation, index) => ({
      ...expectation,
      failedRows: failures[index] ?? 0,
    })),
  }
}

/** Tries the predicate alone, so that an error in it is blamed on its own line. */
export async function bindExpectation(
  connection: Connection,
  select: string,
  { name, check, place }: CheckedExpectation,
): Promise<void> {
  const columns = await connection.columns(`SELECT (${check}\n) FROM (${select})`).catch((error: unknown) => {
    throw sqlError(error, place)
  })
  if (columns.length !== 1 || columns[0]?.kind !== 'boolean') {
    throw new TarnError(
      `The check of the expectation ${name} must be true or false, but gives ${columns[0]?.type}.`,
      place,
    )
  }
}

export function holds({ check }: CheckedExpectation): string {
  return `coalesce((${check}\n), FALSE)`
}
