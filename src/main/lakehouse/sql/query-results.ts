import { TarnError } from '@shared/errors'
import type { Connection } from '../../duckdb/connection'
import type { Database } from '../../duckdb/database'
import { identifier } from '../../duckdb/quote'
import { type ScratchTable, writeScratchTable } from '../../duckdb/scratch-table'
import { storableType } from '../../duckdb/storable-type'
import type { Relation } from '../../explore/relation'

interface KeptResult {
  table: ScratchTable
  relation: Relation
}

const MAX_RESULTS = 5
/** The newest result is kept whatever its size. */
const MAX_BYTES = 2 * 2 ** 30

/** The rows of the latest queries, so that pages, charts and exports agree without running a query again. */
export class QueryResults {
  private readonly kept = new Map<string, KeptResult>()

  constructor(private readonly database: Database) {}

  async keep(
    id: string,
    connection: Connection,
    select: string,
    { warnings, tables }: Pick<Relation, 'warnings' | 'tables'> = {},
  ): Promise<Relation> {
    const table = await writeScratchTable(this.database, connection, await storableSql(connection, select))
    const { name, columns, rows } = table
    const sql = `SELECT * FROM ${name}`
    const relation = { sql, columns, key: name, rowCount: rows, snapshot: null, warnings, tables }
    const replaced = this.kept.get(id)
    this.kept.delete(id)
    this.kept.set(id, { table, relation })
    await replaced?.table.discard()
    await this.trim()
    return relation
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
      const bytes = [...this.kept.values()].reduce((sum, { table }) => sum + table.bytes, 0)
      if (this.kept.size === 1 || (this.kept.size <= MAX_RESULTS && bytes <= MAX_BYTES)) return
      this.kept.delete(id)
      await oldest.table.discard()
    }
  }
}

async function storableSql(connection: Connection, select: string): Promise<string> {
  const values = (await connection.columnTypes(select)).map(({ name, type }) => {
    const stored = storableType(type)
    const column = identifier(name)
    return stored === type ? column : `CAST(${column} AS ${stored.toString()}) AS ${column}`
  })
  return `SELECT ${values.join(', ')} FROM (${select}\n)`
}
