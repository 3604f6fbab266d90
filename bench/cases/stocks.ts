import { createStocksLakehouse, DAYS, SECONDS_PER_DAY, SYMBOLS } from '../data/ticks'
import { checkAgreement, type ComparedColumns } from '../harness/agreement'
import { scaled, type Settings } from '../harness/case'
import { contest, printStandings, tarnRun, timeRatio } from '../harness/contest'
import { chosenPeers } from '../harness/peers'
import type { Target } from '../harness/report'
import { newMinute } from './new-minute'

const SCRIPTS = {
  duckdb: 'stocks.sql',
  polars: 'stocks_polars.py',
  pandas: 'stocks_pandas.py',
  spark: 'stocks_spark.py',
}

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
  const standings = await contest(folder, [tarnRun('stocks'), ...rivals], runs)
  printStandings(standings)
  await checkAgreement(folder, rivals, TABLES)
  const [minuteMs = NaN] = await newMinute({ root: folder, days })

  const share = minuteMs / 1000 / (standings[0]?.seconds ?? NaN)
  const peak = standings[0]?.peakMegabytes ?? NaN
  return [
    ...timeRatio('stocks', standings, ['tarn', 'duckdb'], { bound: 'at most', limit: 1.15 }),
    ...timeRatio('stocks', standings, ['polars', 'tarn'], { bound: 'over', limit: 1 }),
    ...timeRatio('stocks', standings, ['spark', 'tarn'], { bound: 'at least', limit: 4 }),
    { measure: 'stocks: peak memory, MB', value: peak, bound: 'under', limit: 1000 },
    { measure: 'stocks: a new minute, % of the full run', value: 100 * share, bound: 'under', limit: 3 },
  ]
}
