import type { ExpectationResult } from '@shared/contract/runs'
import { TarnError } from '@shared/errors'
import { internalName } from '@shared/internal-names'
import { filesMatching } from '../../delta/read/skip-files'
import type { Snapshot } from '../../delta/types'
import type { Connection } from '../../duckdb/connection'
import { sqlError } from '../../duckdb/sql-error'
import type { CheckedExpectation } from '../definition/pipeline'
import type { InputTable } from '../input-table'
import { breachCondition } from './breach-condition'

export interface CheckedRows {
  /** A SELECT of the rows that no `drop` expectation refused. */
  kept: string
  rows: number
}

export interface RowChecker {
  /** `input` is the table that the rows are from, or null for those of the result. */
  check(
    select: string,
    expectations: readonly CheckedExpectation[],
    input: InputTable | null,
  ): Promise<CheckedRows>
}

interface Failures extends CheckedRows {
  dropped: number
  outcomes: (CheckedExpectation & ExpectationResult)[]
  /** A SELECT that has every row that broke an expectation, and perhaps others. Valid until the next count. */
  suspects: string
}

const SUSPECTS = internalName('suspects')
const MAX_SUSPECTS = 100_000

/** Counts the rows of `select`, and those that break each expectation. `table` is one that has all those rows. */
export async function countFailures(
  connection: Connection,
  select: string,
  expectations: readonly CheckedExpectation[],
  table?: Snapshot | null,
): Promise<Failures> {
  const rows = await connection.count(select)
  if (expectations.length === 0) return { kept: select, rows, dropped: 0, outcomes: [], suspects: select }
  await bindExpectations(connection, select, expectations)
  const counts = [keeps(expectations), ...expectations.map(holds)].map(
    (test) => `count(*) FILTER (NOT (${test}))`,
  )
  const suspects =
    rows > MAX_SUSPECTS
      ? await narrow(connection, select, await breakable(connection, expectations, table))
      : select
  const [totals = []] = await connection.tuples<bigint[]>(`SELECT ${counts.join(', ')} FROM (${suspects})`)
  const [dropped = 0, ...failures] = totals.map(Number)
  const outcomes = expectations.map((expectation, index) => ({
    ...expectation,
    failedRows: failures[index] ?? 0,
  }))
  // The SELECT's own scan applies these, and only those that drop something.
  const filters = outcomes.flatMap(({ action, failedRows, check }) =>
    action === 'drop' && failedRows > 0 ? `(${check}\n)` : [],
  )
  const kept = filters.length > 0 ? `SELECT * FROM (${select}) WHERE ${filters.join(' AND ')}` : select
  return { kept, rows, dropped, suspects, outcomes }
}

/** Leaves out the expectations that the log's statistics show every row to meet, so their columns need no scan. */
async function breakable(
  connection: Connection,
  expectations: readonly CheckedExpectation[],
  table: Snapshot | null | undefined,
): Promise<CheckedExpectation[]> {
  const open: CheckedExpectation[] = []
  for (const expectation of expectations) {
    const { tree } = expectation
    const files =
      table && tree && (await filesMatching(connection, table, breachCondition(tree), table.files))
    if (files?.length !== 0) open.push(expectation)
  }
  return open
}

/** Sets the failing rows aside, where they are few, so that one scan serves all the counts and samples. */
async function narrow(
  connection: Connection,
  select: string,
  expectations: readonly CheckedExpectation[],
): Promise<string> {
  if (expectations.length === 0) return `FROM (${select}) LIMIT 0`
  // A LIMIT that keeps the order would scan on one core.
  await connection.run('SET SESSION preserve_insertion_order = false')
  const found = await connection.value<bigint>(`
    CREATE OR REPLACE TEMP TABLE ${SUSPECTS} AS
    SELECT * FROM (${select}) WHERE NOT (${expectations.map(holds).join(' AND ')}) LIMIT ${MAX_SUSPECTS}`)
  await connection.run('RESET SESSION preserve_insertion_order')
  return found < MAX_SUSPECTS ? `SELECT * FROM ${SUSPECTS}` : select
}

async function bindExpectations(
  connection: Connection,
  select: string,
  expectations: readonly CheckedExpectation[],
): Promise<void> {
  const checks = expectations.map(({ check }) => `(${check}\n)`)
  const columns = await connection.columns(`SELECT ${checks.join(', ')} FROM (${select})`).catch(() => [])
  if (columns.length === checks.length && columns.every(({ kind }) => kind === 'boolean')) return
  for (const expectation of expectations) await bindExpectation(connection, select, expectation)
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

/** True for a row that no expectation drops. */
export function keeps(expectations: readonly CheckedExpectation[]): string {
  const dropping = expectations.filter(({ action }) => action === 'drop')
  return dropping.map(holds).join(' AND ') || 'TRUE'
}

export function holds({ check }: CheckedExpectation): string {
  return `coalesce((${check}\n), FALSE)`
}
