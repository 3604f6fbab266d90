import { literal } from '../../src/main/duckdb/quote'
import { query } from '../harness/duckdb'
import { cachedFile } from './cache'

export const NOTATIONS = ['plain', 'european'] as const
export type Notation = (typeof NOTATIONS)[number]

/** At scale 1. */
export const ORDERS = 3_000_000

/** A cached CSV file of generated orders. The European one has semicolons, 31.01.2024 and 1,50. */
export function ordersCsv(notation: Notation, rows: number): Promise<string> {
  const orders = `
    SELECT range + 1 AS order_id, DATE '2022-01-01' + (hash(range, 1) % 900)::INTEGER AS day,
      TIMESTAMP '2022-01-01' + to_seconds(range * 7) AS paid_at, 'customer ' || hash(range, 2) % 50000 AS customer,
      ['north', 'south', 'east', 'west'][(hash(range, 3) % 4 + 1)::INTEGER] AS region,
      hash(range, 4) % 20 + 1 AS quantity, (hash(range, 5) % 100000 / 100)::DECIMAL(9, 2) AS price
    FROM range(${rows})`
  const european = `
    SELECT * REPLACE (strftime(day, '%d.%m.%Y') AS day, strftime(paid_at, '%d.%m.%Y %H:%M:%S') AS paid_at,
      replace(price::VARCHAR, '.', ',') AS price)
    FROM (${orders})`
  const [select, delimiter] = notation === 'plain' ? [orders, ','] : [european, ';']
  return cachedFile(`orders-1/${notation}-${rows}.csv`, (file) =>
    query(`COPY (${select}) TO ${literal(file)} (FORMAT csv, DELIMITER '${delimiter}')`),
  )
}
