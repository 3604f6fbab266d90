import { randomUUID } from 'node:crypto'
import type { Connection } from '../../duckdb/connection'
import { identifier } from '../../duckdb/quote'
import { digestOf } from '../../system/hash'
import type { Relation } from '../relation'

const MOST_ANSWERS = 256
const MOST_TABLES = 16

/**
 * What the charts of one folder ask again at each zoom. Every key includes the relation's, which changes with its
 * rows, so nothing here goes out of date. The least recently used goes first.
 */
export class ChartCache {
  private readonly answers = new Map<string, unknown[]>()
  private readonly tables = new Map<string, string>()

  /** For small answers, such as an extent or the values of a picker. */
  async tuples<Tuple extends unknown[]>(
    connection: Connection,
    relation: Relation,
    sql: string,
  ): Promise<Tuple[]> {
    const key = keyOf(relation, sql)
    const answer = use(this.answers, key) ?? (await connection.tuples<Tuple>(sql))
    this.answers.set(key, answer)
    trim(this.answers, MOST_ANSWERS)
    return answer as Tuple[]
  }

  /** The table that holds the result of a SELECT, if it was kept. */
  table(relation: Relation, sql: string): string | undefined {
    return use(this.tables, keyOf(relation, sql))
  }

  /** Keeps the rows of `result` as the result of `sql`. */
  async keep(connection: Connection, relation: Relation, sql: string, result: string): Promise<void> {
    const key = keyOf(relation, sql)
    const table = identifier(`__tarn_chart_${randomUUID()}`)
    await connection.run(`CREATE TABLE ${table} AS ${result}`)
    // Another request may have kept the same meanwhile.
    const unused = this.tables.has(key) ? [table] : trim(this.tables.set(key, table), MOST_TABLES)
    for (const name of unused) await connection.run(`DROP TABLE ${name}`)
  }
}

function keyOf(relation: Relation, sql: string): string {
  return digestOf([relation.key, sql])
}

/** A Map keeps the order of insertion, so inserting anew marks an entry as the latest. */
function use<Value>(entries: Map<string, Value>, key: string): Value | undefined {
  const value = entries.get(key)
  if (value !== undefined && entries.delete(key)) entries.set(key, value)
  return value
}

/** Removes the oldest entries, and gives their values. */
function trim<Value>(entries: Map<string, Value>, most: number): Value[] {
  const oldest = [...entries].slice(0, -most)
  for (const [key] of oldest) entries.delete(key)
  return oldest.map(([, value]) => value)
}
