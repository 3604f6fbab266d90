import { rm } from 'node:fs/promises'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { fileLiteral, literal } from '../../duckdb/quote'
import { digestOf } from '../../system/hash'
import type { Relation } from '../relation'

const MOST_ANSWERS = 256
const MOST_FILES = 32

/**
 * What the charts of one folder ask again at each zoom. Every key includes the relation's, which changes with its
 * rows, so nothing here goes out of date. The least recently used goes first.
 */
export class ChartCache {
  private readonly answers = new Map<string, unknown[]>()
  private readonly files = new Map<string, string>()

  constructor(private readonly database: Database) {}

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

  /** A scan of the result of a SELECT, if it was kept. */
  scan(relation: Relation, sql: string): string | undefined {
    const file = use(this.files, keyOf(relation, sql))
    return file && `read_parquet(${fileLiteral(file)}, hive_partitioning = false)`
  }

  /** Keeps the rows of `result` as the result of `sql`. Their types must be ones that Parquet gives back unchanged. */
  async keep(connection: Connection, relation: Relation, sql: string, result: string): Promise<void> {
    const key = keyOf(relation, sql)
    const file = this.database.scratchFile('.parquet')
    await connection.run(`COPY (${result}) TO ${literal(file)}`)
    // Another request may have kept the same meanwhile.
    const unused = this.files.has(key) ? [file] : trim(this.files.set(key, file), MOST_FILES)
    // What cannot be removed now goes with the scratch folder.
    await Promise.allSettled(unused.map((old) => rm(old)))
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
