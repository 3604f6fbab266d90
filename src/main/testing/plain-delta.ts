import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { fileListLiteral, identifier } from '../duckdb/quote'
import type { TestLakehouse } from './lakehouse'

/** A column's numbers in rising order, read by replaying the JSON commits without Tarn's Delta code. */
export async function rowsInLog(lake: TestLakehouse, table: string, column: string) {
  const directory = path.join(lake.workspace.lakehouse.root, 'Tables', table)
  const log = path.join(directory, '_delta_log')
  const live = new Set<string>()
  for (const name of readdirSync(log)
    .filter((name) => name.endsWith('.json'))
    .sort()) {
    for (const line of readFileSync(path.join(log, name), 'utf8').trim().split('\n')) {
      const { add, remove } = JSON.parse(line)
      if (add) live.add(add.path)
      if (remove) live.delete(remove.path)
    }
  }
  const files = fileListLiteral([...live].map((uri) => path.join(directory, decodeURIComponent(uri))))
  const rows = await lake.workspace.lakehouse.database.withConnection({}, (connection) =>
    connection.tuples<[number]>(
      `SELECT ${identifier(column)}::DOUBLE FROM read_parquet(${files}) ORDER BY 1`,
    ),
  )
  return rows.flat()
}
