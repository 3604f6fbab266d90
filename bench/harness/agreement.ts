import path from 'node:path'
import { escapePattern, literal } from '../../src/main/duckdb/quote'
import type { Contender } from './contest'
import { query } from './duckdb'
import { runProcess, tarn } from './process'

/** By table, the columns to compare, cast so that each engine's types hash alike. */
export type ComparedColumns = Record<string, string>

/** The one value of a query, as text, read through the command line. */
export async function askTarn(root: string, sql: string): Promise<string | null> {
  const command = tarn('query', root, `SELECT CAST((${sql}) AS VARCHAR) AS answer`, '--format', 'json')
  const { stdout } = await runProcess(command)
  return (JSON.parse(stdout) as { answer: string | null }[])[0]?.answer ?? null
}

/** Throws unless each peer's tables hold the same rows as Tarn's, in any order. */
export async function checkAgreement(
  root: string,
  peers: Contender[],
  tables: ComparedColumns,
): Promise<void> {
  if (peers.length === 0) return
  for (const [table, columns] of Object.entries(tables)) {
    const digest = `SELECT count(*) || ' rows with checksum ' || sum(hash(${columns})) FROM`
    const expected = await askTarn(root, `${digest} ${table}`)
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
