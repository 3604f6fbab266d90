import path from 'node:path'
import { escapePattern, literal } from '../../src/main/duckdb/quote'
import type { Contender } from './contest'
import { query } from './duckdb'
import { runProcess, tarn } from './process'

/** By table, the columns to compare, cast so that each engine's types hash alike. */
export type ComparedColumns = Record<string, string>

/** Throws unless each peer's tables hold the same rows as Tarn's, in any order. */
export async function checkAgreement(
  root: string,
  peers: Contender[],
  tables: ComparedColumns,
): Promise<void> {
  if (peers.length === 0) return
  for (const [table, columns] of Object.entries(tables)) {
    const digest = `SELECT count(*) || ' rows with checksum ' || sum(hash(${columns})) AS digest FROM`
    const { stdout } = await runProcess(tarn('query', root, `${digest} ${table}`, '--format', 'json'))
    const expected = (JSON.parse(stdout) as { digest: string | null }[])[0]?.digest
    if (!expected) throw new Error(`Tarn's ${table} is empty.`)
    for (const { name, outputs } of peers) {
      const files = `${escapePattern(path.join(root, outputs[0], table))}/*.parquet`
      const actual = (await query(`${digest} read_parquet(${literal(files)})`))[0]?.[0] as string | null
      if (actual !== expected) throw new Error(`${table}: Tarn has ${expected}, and ${name} has ${actual}.`)
    }
  }
  const names = peers.map(({ name }) => name).join(', ')
  console.log(`All ${Object.keys(tables).length} tables agree with those of ${names}.`)
}
