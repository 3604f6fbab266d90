import { readFileSync } from 'node:fs'
import path from 'node:path'
import { DuckDBInstance } from '@duckdb/node-api'
import { csvTicks, type Tick, tickTime } from './price-oracle'

/** The ticks of the real sample files in `folder`, for the oracle. DuckDB only decodes the Parquet. */
export async function sampleTicks(folder: string) {
  const csv = (name: string, header?: string) =>
    csvTicks(readFileSync(path.join(folder, name), 'utf8'), header)
  const instance = await DuckDBInstance.create()
  const connection = await instance.connect()
  const trades = await connection.runAndReadAll('SELECT price, timestamp FROM read_parquet($1)', [
    path.join(folder, 'XRP_ETH-trades.parquet'),
  ])
  const xrp = trades
    .getRows()
    .map(([price, time]): Tick => ({ symbol: 'XRP', price: Number(price), time: tickTime(Number(time)) }))
  connection.closeSync()
  instance.closeSync()
  return { nasdaq: csv('nasdaq_trades.csv', 'id'), btc: csv('btc_trades.csv'), xrp }
}
