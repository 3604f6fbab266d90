import { readdir, readFile, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { listLiteral, literal } from '../../src/main/duckdb/quote'
import { query } from '../harness/duckdb'
import { runProcess, tarn } from '../harness/process'
import { cachedFile, copyInto } from './cache'

export const SYMBOLS = ['ALDR', 'BRCH', 'CEDR', 'ELMS', 'FIRS', 'HAZL', 'LRCH', 'MAPL']
export const SECONDS_PER_DAY = 86_400
/** The main job's input at scale 1. */
export const DAYS = 30
export const TICKS_FOLDER = 'Files/raw/stocks'

const START = '2024-01-01'
const SEED = 1

/**
 * Writes a tick for each symbol and second, from `from` up to `to` seconds after the start. A tick depends only on
 * those two. A tenth of the minutes end in two ticks with one timestamp, and 2 prices in 10,000 are missing or 0.
 */
export async function writeTicks(file: string, from: number, to: number): Promise<void> {
  await query(`COPY (
    WITH ticks AS (
      SELECT range // ${SYMBOLS.length} AS second, range % ${SYMBOLS.length} + 1 AS stock, hash(range, ${SEED}) AS noise
      FROM range(${from * SYMBOLS.length}, ${to * SYMBOLS.length})
    )
    SELECT
      ${listLiteral(SYMBOLS)}[stock] AS symbol,
      CAST(CASE noise % 10000 WHEN 0 THEN NULL WHEN 1 THEN 0 ELSE
        100 + 50 * stock + 30 * sin(second / 400000 + stock) + 4 * sin(second / 9000 * stock) + (noise >> 16) % 50 / 100
      END AS DECIMAL(9, 2)) AS price,
      TIMESTAMP '${START}' + to_seconds(second - CAST(second % 60 = 59 AND (noise >> 32) % 10 = 0 AS INTEGER)) AS timestamp
    FROM ticks
  ) TO ${literal(file)} (FORMAT csv)`)
}

/** One cached CSV file for each day. */
export async function tickFiles(days: number): Promise<string[]> {
  const files: string[] = []
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.parse(START) + day * SECONDS_PER_DAY * 1000).toISOString().slice(0, 10)
    const write = (file: string): Promise<void> =>
      writeTicks(file, day * SECONDS_PER_DAY, (day + 1) * SECONDS_PER_DAY)
    files.push(await cachedFile(`ticks-${SEED}/${date}.csv`, write))
  }
  return files
}

/** Fills `root` with the ticks and the stocks template, not yet run. */
export async function createStocksLakehouse(root: string, days: number): Promise<void> {
  await copyInto(path.join(root, TICKS_FOLDER), await tickFiles(days))
  await runProcess(tarn('add', root, 'stocks'))
}

/** Puts one more tick, whose price is no number, somewhere in each file of a stocks lakehouse. */
export async function addBadPrices(root: string): Promise<void> {
  const names = await readdir(path.join(root, TICKS_FOLDER))
  for (const [index, name] of names.entries()) {
    const file = path.join(root, TICKS_FOLDER, name)
    const bytes = await readFile(file)
    const at = bytes.indexOf('\n', Math.floor((bytes.length * (index + 0.5)) / names.length)) + 1
    const tick = Buffer.from(`${SYMBOLS[0]},1O1.5,${START} 00:00:00\n`)
    await writeFile(file, [bytes.subarray(0, at), tick, bytes.subarray(at)], { flush: true })
  }
}
