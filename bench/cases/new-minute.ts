import { rename } from 'node:fs/promises'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { plural } from '@shared/plural'
import { escapePattern, literal } from '../../src/main/duckdb/quote'
import { Lakehouse } from '../../src/main/lakehouse/lakehouse'
import { SECONDS_PER_DAY, TICKS_FOLDER, writeTicks } from '../data/ticks'
import { query } from '../harness/duckdb'
import { inTurns, median, milliseconds } from '../harness/measure'

const MINUTES = 15
/** Real minutes do not follow each other at once. This lets the folder's watcher finish in between. */
const PAUSE_MS = 300
const PERIODS = {
  stocks_minute_agg: { grain: 'minute', start: 'minute_start' },
  stocks_hour_agg: { grain: 'hour', start: 'hour_start' },
  stocks_day_agg: { grain: 'day', start: 'datestamp' },
}

/** A stocks lakehouse that has been run on this many days of ticks. */
interface History {
  root: string
  days: number
}

/** For each history, opened and watched as in the window: the median milliseconds that a new minute takes to gold. */
export async function newMinute(...histories: History[]): Promise<number[]> {
  const feeds: Feed[] = []
  try {
    for (const { root, days } of histories) {
      const lakehouse = await Lakehouse.open(root, () => undefined)
      feeds.push({ lakehouse, second: days * SECONDS_PER_DAY })
      lakehouse.watch()
    }
    const samples = await inTurns(feeds, MINUTES, timeNextMinute)
    for (const { lakehouse } of feeds) await checkNewPeriods(lakehouse)
    for (const [index, times] of samples.entries()) {
      const [fastest, middle, slowest] = [Math.min(...times), median(times), Math.max(...times)].map(
        Math.round,
      )
      const after = plural(histories[index]?.days ?? NaN, 'day')
      console.log(
        `A new minute after ${after}: ${middle} ms, the median of ${MINUTES} from ${fastest} to ${slowest}.`,
      )
    }
    return samples.map(median)
  } finally {
    await Promise.all(feeds.map(({ lakehouse }) => lakehouse.close()))
  }
}

interface Feed {
  lakehouse: Lakehouse
  /** Where its ticks end so far. */
  second: number
}

async function timeNextMinute(feed: Feed): Promise<number> {
  const { lakehouse, second } = feed
  const draft = path.join(lakehouse.root, '.ticks')
  await writeTicks(draft, second, (feed.second += 60))
  await setTimeout(PAUSE_MS)
  await rename(draft, path.join(lakehouse.root, TICKS_FOLDER, `minute-${second}.csv`))
  return milliseconds(() => runIncrementally(lakehouse))
}

async function runIncrementally({ runner }: Lakehouse): Promise<void> {
  const [run] = await runner.run({ pipelines: [], full: false, trigger: 'manual' })
  if (!run?.steps.every(({ action }) => action === 'incremental'))
    throw new Error(`The run was not incremental: ${JSON.stringify(run)}`)
}

/** Works out each table's new rows straight from the new files. */
async function checkNewPeriods(lakehouse: Lakehouse): Promise<void> {
  const files = literal(`${escapePattern(path.join(lakehouse.root, TICKS_FOLDER))}/minute-*.csv`)
  const digest =
    "count(*) || ' rows with checksum ' || sum(hash(symbol, start, price_min, price_max, price_last))"
  for (const [table, { grain, start }] of Object.entries(PERIODS)) {
    const [[since, expected] = []] = (await query(`
      SELECT min(start)::VARCHAR, ${digest} FROM (
        SELECT symbol, date_trunc('${grain}', timestamp)::TIMESTAMP AS start, min(price) AS price_min,
          max(price) AS price_max, last(price ORDER BY timestamp, place) AS price_last
        FROM (SELECT *, row_number() OVER () AS place FROM read_csv(${files})) WHERE price <> 0 GROUP BY ALL)`)) as string[][]
    const actual = await lakehouse.withQuery(
      `SELECT ${digest} FROM (SELECT *, ${start}::TIMESTAMP AS start FROM ${table}) WHERE start >= '${since}'`,
      {},
      (connection, { sql }) => connection.value<string>(sql),
    )
    if (actual !== expected) throw new Error(`${table} gained ${actual}, not ${expected}.`)
  }
}
