import path from 'node:path'
import { literal } from '../../src/main/duckdb/quote'
import { addBadPrices, createStocksLakehouse, DAYS, SECONDS_PER_DAY, SYMBOLS } from '../data/ticks'
import { askTarn, checkAgreement, type ComparedColumns } from '../harness/agreement'
import { scaled, type Settings } from '../harness/case'
import { type Contender, contest, printStandings, tarnRun, timeRatio } from '../harness/contest'
import { query } from '../harness/duckdb'
import { chosenPeers, duckdbPeer } from '../harness/peers'
import { tarn } from '../harness/process'
import type { Target } from '../harness/report'
import { newMinute } from './new-minute'

const SCRIPTS = {
  polars: 'stocks_polars.py',
  pandas: 'stocks_pandas.py',
  spark: 'stocks_spark.py',
}

const BAD_PRICES = 'tarn, a bad price in each file'
/** Hidden, so that it is no part of the lakehouse around it. */
const BAD_FOLDER = '.bad-prices'

const PRICES = 'price_min, price_max, price_last'
const TABLES: ComparedColumns = {
  raw_stock_data: 'symbol, price, epoch_us(timestamp), _folder_name, _file_name, _source_path',
  stocks_minute_agg: `symbol, datestamp, hour::INT, minute::INT, epoch_us(minute_start), ${PRICES}`,
  stocks_hour_agg: `symbol, datestamp, hour::INT, epoch_us(hour_start), ${PRICES}`,
  stocks_day_agg: `symbol, datestamp, ${PRICES}`,
}

/** The main job: `tarn run` of the stocks template, from raw files to gold. */
export async function stocks({ folder, scale, runs, peers }: Settings): Promise<Target[]> {
  const days = scaled(DAYS, scale)
  console.log(
    `${(days * SECONDS_PER_DAY * SYMBOLS.length).toLocaleString('en-US')} ticks in ${days} CSV files`,
  )
  await createStocksLakehouse(folder, days)

  const rivals = chosenPeers(peers, SCRIPTS)
  const plain: Contender[] = peers.includes('duckdb')
    ? [{ ...duckdbPeer('stocks-plain.sql'), outputs: ['plain'] }]
    : []
  const standings = await contest(
    folder,
    [tarnRun('stocks'), ...plain, ...rivals, await withBadPrices(folder, days)],
    runs,
  )
  printStandings(standings)
  await checkAgreement(folder, rivals, TABLES)
  if (plain.length > 0) await checkPlainScript(folder)
  await checkBadPrices(folder, days)
  const [minuteMs = NaN] = await newMinute({ root: folder, days })

  const share = minuteMs / 1000 / (standings[0]?.seconds ?? NaN)
  const peak = standings[0]?.peakMegabytes ?? NaN
  return [
    ...timeRatio('stocks', standings, ['tarn', 'duckdb'], { bound: 'at most', limit: 1.3 }),
    ...timeRatio('stocks', standings, [BAD_PRICES, 'tarn'], { bound: 'at most', limit: 1.25 }),
    ...timeRatio('stocks', standings, ['polars', 'tarn'], { bound: 'over', limit: 1 }),
    ...timeRatio('stocks', standings, ['spark', 'tarn'], { bound: 'at least', limit: 4 }),
    { measure: 'stocks: peak memory, MB', value: peak, bound: 'under', limit: 1000 },
    { measure: 'stocks: a new minute, % of the full run', value: 100 * share, bound: 'under', limit: 3 },
  ]
}

async function withBadPrices(folder: string, days: number): Promise<Contender> {
  await createStocksLakehouse(path.join(folder, BAD_FOLDER), days)
  await addBadPrices(path.join(folder, BAD_FOLDER))
  return {
    name: BAD_PRICES,
    command: tarn('run', BAD_FOLDER, 'stocks'),
    outputs: [`${BAD_FOLDER}/Tables`, `${BAD_FOLDER}/.tarn`],
  }
}

/** The bad prices stand in rows of their own, so all else must be as without them. */
async function checkBadPrices(folder: string, days: number): Promise<void> {
  const digest =
    'SELECT count(*) || sum(hash(symbol, price, timestamp, _source_path, _row_number)) FROM raw_stock_data'
  const bad = path.join(folder, BAD_FOLDER)
  if ((await askTarn(folder, digest)) !== (await askTarn(bad, digest)))
    throw new Error('The bad prices changed other rows.')
  const [[rejected] = []] = await query(
    `SELECT count(*) FROM ${literal(path.join(bad, 'Tables/raw_stock_data/_tarn/*.parquet'))}`,
  )
  if (Number(rejected) !== days) throw new Error(`${Number(rejected)} rows were rejected, not ${days}.`)
}

/** The plain script has no rule for ties, so the last prices may differ. */
async function checkPlainScript(folder: string): Promise<void> {
  const tables = {
    minutes: ['minute', 'minute_start'],
    hours: ['hour', 'hour_start'],
    days: ['day', 'datestamp'],
  }
  for (const [file, [grain, start]] of Object.entries(tables)) {
    const digest = (columns: string): string => `SELECT count(*) || ' ' || sum(hash(symbol, ${columns}))`
    const expected = await askTarn(
      folder,
      `${digest(`${start}::TIMESTAMP, price_min, price_max`)} FROM stocks_${grain}_agg`,
    )
    const [[actual] = []] = await query(
      `${digest('"timestamp"::TIMESTAMP, low, high')} FROM ${literal(path.join(folder, 'plain', `${file}.parquet`))}`,
    )
    if (actual !== expected) throw new Error(`The plain script's ${file} differ from Tarn's.`)
  }
  console.log('The lows and highs agree with those of the plain script.')
}
