import path from 'node:path'
import { createStocksLakehouse, DAYS, SECONDS_PER_DAY, SYMBOLS } from '../data/ticks'
import { askTarn } from '../harness/agreement'
import { scaled, type Settings } from '../harness/case'
import { contest, printStandings, tarnRun, timeRatio, type Standing } from '../harness/contest'
import type { Target } from '../harness/report'
import { newMinute } from './new-minute'

/** The main job on ten times the rows, run once, against itself on the usual rows. */
export async function tenfold({ folder, scale, runs }: Settings): Promise<Target[]> {
  const days = scaled(DAYS, scale)
  const [small, large] = [path.join(folder, 'small'), path.join(folder, 'large')]
  await createStocksLakehouse(small, days)
  await createStocksLakehouse(large, 10 * days)

  const time = (name: string, root: string, rounds: number): Promise<Standing[]> =>
    contest(root, [{ ...tarnRun('stocks'), name }], rounds)
  const [usual, longer] = [`${days} days`, `${10 * days} days`]
  const standings = [...(await time(usual, small, runs)), ...(await time(longer, large, 1))]
  printStandings(standings)
  await checkCounts(large, 10 * days)
  await checkSharedDays(small, large, days)
  const [young = NaN, old = NaN] = await newMinute({ root: small, days }, { root: large, days: 10 * days })

  const peak = standings[1]?.peakMegabytes ?? NaN
  return [
    ...timeRatio('tenfold', standings, [longer, usual], { bound: 'at most', limit: 11 }),
    { measure: 'tenfold: peak memory, MB', value: peak, bound: 'under', limit: 1500 },
    {
      measure: `tenfold: a new minute, ${longer} / ${usual}`,
      value: old / young,
      bound: 'at most',
      limit: 1.3,
    },
  ]
}

async function checkCounts(root: string, days: number): Promise<void> {
  const rowsPerDay = {
    raw_stock_data: SECONDS_PER_DAY,
    stocks_minute_agg: 24 * 60,
    stocks_hour_agg: 24,
    stocks_day_agg: 1,
  }
  for (const [table, rows] of Object.entries(rowsPerDay)) {
    const expected = rows * days * SYMBOLS.length
    const actual = Number(await askTarn(root, `SELECT count(*) FROM ${table}`))
    if (actual !== expected) throw new Error(`${table} has ${actual} rows, not ${expected}.`)
  }
}

async function checkSharedDays(small: string, large: string, days: number): Promise<void> {
  const checksum = `SELECT sum(hash(symbol, minute_start, price_min, price_max, price_last)) FROM stocks_minute_agg
    WHERE datestamp < (SELECT min(datestamp) + ${days} FROM stocks_day_agg)`
  if ((await askTarn(small, checksum)) !== (await askTarn(large, checksum)))
    throw new Error('The two runs disagree on the minutes that they share.')
  console.log('The row counts are right, and the two runs agree on the minutes that they share.')
}
