import type { DuckDBConnection, DuckDBResultReader, DuckDBType } from '@duckdb/node-api'
import type { Column } from '@shared/columns'
import { columnKind } from './column-kind'

/** Runs a query once the database has a thread to spare for it. */
export type QueryGate = <Result>(query: () => Promise<Result>) => Promise<Result>

export interface ConnectionOptions {
  signal?: AbortSignal
  /** Told how far the running query is, from 0 to 1. For some queries DuckDB never says. */
  onProgress?: (fraction: number) => void
}

export interface TypedColumn {
  name: string
  type: DuckDBType
}

const POLL_MS = 100

/** One job's connection. Its temporary views and tables are its own, and end with it. One query at a time. */
export class Connection {
  constructor(
    private readonly native: DuckDBConnection,
    private readonly gate: QueryGate,
    private readonly options: ConnectionOptions,
  ) {}

  async run(sql: string): Promise<void> {
    await this.read(sql)
  }

  /** For small results only. BIGINT arrives as `bigint`, dates and timestamps as `Date`. */
  async rows<Row>(sql: string): Promise<Row[]> {
    return (await this.read(sql)).getRowObjectsJS() as Row[]
  }

  /** As `rows`, by position. */
  async tuples<Tuple extends unknown[]>(sql: string): Promise<Tuple[]> {
    return (await this.read(sql)).getRowsJS() as Tuple[]
  }

  /** The first column of the first row. */
  async value<Value>(sql: string): Promise<Value> {
    return (await this.tuples<[Value]>(sql))[0]?.[0] as Value
  }

  async count(select: string): Promise<number> {
    return Number(await this.value<bigint>(`SELECT count(*) FROM (${select}\n)`))
  }

  /** The columns that a SELECT would give, without running it. */
  async columnTypes(select: string): Promise<TypedColumn[]> {
    const reader = await this.read(`SELECT * FROM (${select}\n) LIMIT 0`)
    return reader.columnNames().map((name, index) => ({ name, type: reader.columnType(index) }))
  }

  async columns(select: string): Promise<Column[]> {
    const columns = await this.columnTypes(select)
    return columns.map(({ name, type }) => ({
      name,
      type: type.alias ?? type.toString(),
      kind: columnKind(type.typeId),
    }))
  }

  private read(sql: string): Promise<DuckDBResultReader> {
    const { signal } = this.options
    return this.gate(async () => {
      signal?.throwIfAborted()
      const poll = setInterval(() => this.poll(), POLL_MS)
      try {
        return await this.native.runAndReadAll(sql)
      } catch (error) {
        signal?.throwIfAborted()
        throw error
      } finally {
        clearInterval(poll)
      }
    })
  }

  // An interrupt sent just before a query begins is lost, so it is repeated rather than sent once.
  private poll(): void {
    if (this.options.signal?.aborted) return this.native.interrupt()
    const { percentage } = this.native.progress
    if (percentage >= 0) this.options.onProgress?.(percentage / 100)
  }
}
