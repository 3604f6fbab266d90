import { randomUUID } from 'node:crypto'
import { rm, stat } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { identifier, literal } from '../../duckdb/quote'
import { storableType } from '../../duckdb/storable-type'
import type { Relation } from '../../explore/relation'

interface Store {
  name: string
  file: string
}

interface KeptResult extends Store {
  relation: Relation
  bytes: number
}

const MAX_RESULTS = 5
/** The newest result is kept whatever its size. */
const MAX_BYTES = 2 * 2 ** 30

/**
 * The rows of the latest queries, so that pages, charts and exports agree without running a query again.
 * Each is a DuckDB file in the scratch folder: Parquet would change some types, and round HUGEINT.
 */
export class QueryResults {
  private readonly kept = new Map<string, KeptResult>()

  constructor(private readonly database: Database) {}

  async keep(
    id: string,
    connection: Connection,
    select: string,
    { warnings, tables }: Pick<Relation, 'warnings' | 'tables'> = {},
  ): Promise<Relation> {
    const store = { name: `result_${randomUUID()}`, file: this.database.scratchFile('.duckdb') }
    let result: KeptResult
    try {
      result = await write(connection, store, select)
      this.database.keepAttached(store.name, store.file)
    } catch (error) {
      await this.discard(store)
      throw error
    }
    Object.assign(result.relation, { warnings, tables })
    const replaced = this.kept.get(id)
    this.kept.delete(id)
    this.kept.set(id, result)
    if (replaced) await this.discard(replaced)
    await this.trim()
    return result.relation
  }

  find(id: string): Relation | undefined {
    return this.kept.get(id)?.relation
  }

  relation(id: string): Relation {
    const result = this.kept.get(id)
    if (!result) throw new TarnError('This result is no longer kept.', { hint: 'Run the query again.' })
    return result.relation
  }

  private async trim(): Promise<void> {
    for (const [id, oldest] of this.kept) {
      const bytes = [...this.kept.values()].reduce((sum, result) => sum + result.bytes, 0)
      if (this.kept.size === 1 || (this.kept.size <= MAX_RESULTS && bytes <= MAX_BYTES)) return
      this.kept.delete(id)
      await this.discard(oldest)
    }
  }

  /** What cannot be removed now goes with the scratch folder. */
  private async discard({ name, file }: Store): Promise<void> {
    await Promise.allSettled([this.database.detach(name)])
    await Promise.allSettled([file, `${file}.wal`].map((target) => rm(target, { force: true })))
  }
}

async function write(connection: Connection, store: Store, select: string): Promise<KeptResult> {
  const values = (await connection.columnTypes(select)).map(({ name, type }) => {
    const stored = storableType(type)
    const column = identifier(name)
    return stored === type ? column : `CAST(${column} AS ${stored.toString()}) AS ${column}`
  })
  const table = `${identifier(store.name)}.result`
  await connection.run(
    `ATTACH ${literal(store.file)} AS ${identifier(store.name)} (STORAGE_VERSION 'latest')`,
  )
  const rows = await connection.value<bigint>(
    `CREATE TABLE ${table} AS SELECT ${values.join(', ')} FROM (${select}\n)`,
  )
  const sql = `SELECT * FROM ${table}`
  const columns = await connection.columns(sql)
  return {
    ...store,
    relation: { sql, columns, key: store.name, rowCount: Number(rows), snapshot: null },
    bytes: (await stat(store.file)).size,
  }
}
