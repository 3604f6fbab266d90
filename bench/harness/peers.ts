import path from 'node:path'
import type { Contender } from './contest'

const FOLDER = path.resolve('bench/peers')

/** Runs a SQL file of bench/peers, which writes each table as Parquet into `duckdb/<table>/`. */
export function duckdbPeer(script: string): Contender {
  return {
    name: 'duckdb',
    command: [process.execPath, path.join(FOLDER, 'run-sql.js'), path.join(FOLDER, script)],
    outputs: ['duckdb'],
  }
}
