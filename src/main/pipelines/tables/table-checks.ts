import type { ExpectationResult } from '@shared/contract/runs'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { identifier, identifiers } from '../../duckdb/quote'
import { sqlError } from '../../duckdb/sql-error'
import { type CheckedExpectation, type TableCheck, tableKey, type TableRule } from '../definition/pipeline'

export interface TableCheckResult {
  result: ExpectationResult
  /** A SELECT of the rows that broke it. */
  offenders: string
}

type Reference = Extract<TableRule, { kind: 'references' }>

/** Checks `rows`, which are all that the table `own` will hold. The tables that it refers to must be views. */
export async function runTableCheck(
  connection: Connection,
  own: string,
  rows: string,
  { name, action, rule, place }: TableCheck,
): Promise<TableCheckResult> {
  const count = (select: string): Promise<number> =>
    connection.count(select).catch((error: unknown) => {
      throw sqlError(error, place)
    })
  if (rule.kind === 'min_rows') {
    const found = await count(`FROM (${rows}) LIMIT ${rule.rows}`)
    return { result: { name, action, failedRows: rule.rows - found, isShortfall: true }, offenders: rows }
  }
  const present = `SELECT * FROM (${rows}) WHERE ${rule.columns.map((name) => `${identifier(name)} IS NOT NULL`).join(' AND ')}`
  const keys = identifiers(rule.columns)
  const target = (table: string): string =>
    tableKey(table) === tableKey(own) ? `(${rows})` : identifier(table)
  const offenders =
    rule.kind === 'references'
      ? `SELECT * FROM (${present}) ANTI JOIN ${targetSql(rule, target(rule.table))} ON ${matchSql(rule)}`
      : `SELECT * FROM (${present}) SEMI JOIN (SELECT ${keys} FROM (${present}) GROUP BY ALL HAVING count(*) > 1) USING (${keys})`
  return {
    result: { name, action, failedRows: await count(offenders) },
    offenders: `${offenders} ORDER BY ${keys}`,
  }
}

/** A reference that drops rows is applied to each new row, as a check is. Null for any other. */
export function asDroppingCheck({ name, action, rule, place, check }: TableCheck): CheckedExpectation | null {
  if (action !== 'drop' || rule.kind !== 'references') return null
  const nulls = rule.columns.map((column) => `${identifier(column)} IS NULL`)
  const found = `EXISTS (FROM ${targetSql(rule, identifier(rule.table))} WHERE ${matchSql(rule)})`
  return { name, action, place, wording: check, check: [...nulls, found].join(' OR ') }
}

function targetSql({ to }: Reference, table: string): string {
  return `(SELECT ${to.map((name, index) => `${identifier(name)} AS ${targetName(index)}`).join(', ')} FROM ${table})`
}

function matchSql({ columns }: Reference): string {
  return columns.map((name, index) => `${identifier(name)} = ${targetName(index)}`).join(' AND ')
}

function targetName(index: number): string {
  return internalName(`target_${index}`)
}
