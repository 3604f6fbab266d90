import type { Column } from '@shared/columns'
import { internalName } from '@shared/internal-names'
import type { Connection } from '../../duckdb/connection'
import { identifier, literal } from '../../duckdb/quote'
import type { RowCondition } from '../../duckdb/row-condition'

/** The least and greatest value of one key. Both are null where it is always null. */
export interface KeyBounds {
  low: string | null
  high: string | null
  hasNull: boolean
}

/** NaN has no place among floats that every reader agrees on, so they get no bounds. */
const ORDERED_KINDS = new Set(['integer', 'decimal', 'text', 'date', 'timestamp'])

/** Distinct values of some columns, in a temporary table. Null is a value like any other. */
export class KeySet {
  private constructor(
    private readonly table: string,
    readonly columns: readonly Column[],
    readonly size: number,
    private readonly bounds: readonly (KeyBounds | null)[],
  ) {}

  /** `select` has one column for each of `columns`, in that type. */
  static async of(
    connection: Connection,
    name: string,
    columns: readonly Column[],
    select: string,
  ): Promise<KeySet> {
    const table = internalName(name)
    const keys = columns.map((_, index) => keyName(index))
    await connection.run(
      `CREATE OR REPLACE TEMP TABLE ${table} AS SELECT DISTINCT * FROM (${select}) AS found (${keys.join(', ')})`,
    )
    const summaries = columns.map(({ kind }, index) => {
      const key = keyName(index)
      return ORDERED_KINDS.has(kind)
        ? `{low: min(${key})::VARCHAR, high: max(${key})::VARCHAR, hasNull: count(${key}) < count(*)}`
        : 'NULL'
    })
    const [[size = 0n, ...bounds] = []] = await connection.tuples<[bigint, ...(KeyBounds | null)[]]>(
      `SELECT count(*), ${summaries.join(', ')} FROM ${table}`,
    )
    return new KeySet(table, columns, Number(size), bounds)
  }

  boundsOf(key: string): KeyBounds | null {
    return this.bounds[this.indexOf(key)] ?? null
  }

  /** The rows of `select` for which some list in `alternatives`, of SQL by key, gives values of the set. */
  matching(select: string, ...alternatives: ReadonlyMap<string, string>[]): string {
    const [only = this.byName(), other] = alternatives
    if (!other) return `SELECT * FROM (${select}) SEMI JOIN ${this.table} ON ${this.equal(only)}`
    const tests = alternatives.map((values) => `EXISTS (FROM ${this.table} WHERE ${this.equal(values)})`)
    return `SELECT * FROM (${select}) WHERE ${tests.join(' OR ')}`
  }

  notMatching(select: string): string {
    return `SELECT * FROM (${select}) ANTI JOIN ${this.table} ON ${this.equal(this.byName())}`
  }

  /** What holds for any row that matches, to skip files and row groups by. `names` gives each key's column there. */
  range(
    names: ReadonlyMap<string, string> = new Map(this.columns.map(({ name }) => [name, name])),
  ): RowCondition {
    const all = [...names].flatMap(([key, column]): RowCondition[] => {
      const { low = null, high = null, hasNull } = this.boundsOf(key) ?? {}
      const { type, kind } = this.columns[this.indexOf(key)] ?? {}
      if (low === null || high === null) return hasNull ? [{ column, isNull: true }] : []
      const bound = (operator: '>=' | '<=', text: string): RowCondition => ({
        column,
        operator,
        value: `CAST(${literal(text)} AS ${type})`,
        isText: kind === 'text',
      })
      const between = { all: [bound('>=', low), bound('<=', high)] }
      return [hasNull ? { any: [between, { column, isNull: true }] } : between]
    })
    return { all }
  }

  private indexOf(key: string): number {
    return this.columns.findIndex(({ name }) => name === key)
  }

  private byName(): Map<string, string> {
    return new Map(this.columns.map(({ name }) => [name, identifier(name)]))
  }

  private equal(values: ReadonlyMap<string, string>): string {
    const tests = [...values].map(([key, sql]) => {
      // Plain equality lets DuckDB filter the scan by the set, but never matches a null.
      const operator = this.boundsOf(key)?.hasNull === false ? '=' : 'IS NOT DISTINCT FROM'
      return `${sql} ${operator} ${keyName(this.indexOf(key))}`
    })
    return tests.join(' AND ') || 'TRUE'
  }
}

export function whereSql(select: string, condition: RowCondition): string {
  return `SELECT * FROM (${select}) WHERE ${conditionSql(condition)}`
}

function conditionSql(condition: RowCondition): string {
  if ('all' in condition) return `(${condition.all.map(conditionSql).join(' AND ') || 'TRUE'})`
  if ('any' in condition) return `(${condition.any.map(conditionSql).join(' OR ') || 'FALSE'})`
  const column = identifier(condition.column)
  if ('isNull' in condition) return `${column} IS ${condition.isNull ? '' : 'NOT '}NULL`
  return `${column} ${condition.operator} ${condition.value}`
}

function keyName(index: number): string {
  return internalName(`key_${index}`)
}
