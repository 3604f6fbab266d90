import { DAY_MS, type DemoFile, HOUR_MS, isoDate, type LiveSeries, MINUTE_MS, minuteAfter } from './demo-file'
import { Random } from './random'

/** Invented companies, named after lakeside trees. Volatility is per day. */
const COMPANIES = [
  { symbol: 'ALDR', price: 184.2, volatility: 0.013 },
  { symbol: 'BRCH', price: 42.75, volatility: 0.021 },
  { symbol: 'LRCH', price: 612.4, volatility: 0.017 },
  { symbol: 'ROWN', price: 9.86, volatility: 0.032 },
  { symbol: 'WLLW', price: 97.1, volatility: 0.01 },
]

const HEADER = 'symbol,price,timestamp'
const TRADING_DAYS = 20
const OPEN_MS = 14.5 * HOUR_MS
const SESSION_MS = 6.5 * HOUR_MS
const TICK_MS = 15_000

/** A random walk for each company, one file per trading day, with a few bad rows for cleansing to catch. */
export function* stockTicks(today: number): Iterable<DemoFile> {
  const random = new Random(1)
  const companies = COMPANIES.map((company) => ({ ...company }))
  for (const [index, day] of tradingDays(today).entries()) {
    const lines = [HEADER]
    for (let elapsed = 0; elapsed < SESSION_MS; elapsed += TICK_MS) {
      lines.push(...trade(companies, day + OPEN_MS + elapsed, random))
    }
    if (index % 5 === 2) lines.splice(3_000, 0, ...badRows(day + OPEN_MS + 2.5 * HOUR_MS))
    yield { path: `stocks/ticks-${isoDate(day)}.csv`, text: `${lines.join('\n')}\n` }
  }
}

function badRows(time: number): string[] {
  const timestamp = new Date(time).toISOString()
  return [`,101.25,${timestamp}`, `BRCH,,${timestamp}`, `ROWN,0,${timestamp}`, `ALDR,halted,${timestamp}`]
}

function tradingDays(today: number): number[] {
  const days: number[] = []
  for (let day = today - DAY_MS; days.length < TRADING_DAYS; day -= DAY_MS) {
    if (isTradingDay(day)) days.unshift(day)
  }
  return days
}

/** Each company walks on from its last price, in trading hours. */
export const liveTicks: LiveSeries = {
  pipeline: 'stocks',
  extension: 'csv',
  header: HEADER,
  resume(recent) {
    const ticks = recent.map((line) => line.split(','))
    const companies = COMPANIES.map((company) => ({
      ...company,
      price: Number(ticks.findLast(([symbol]) => symbol === company.symbol)?.[1] ?? company.price),
    }))
    let next = minuteAfter(ticks.map(([, , time = '']) => Date.parse(time)))
    const random = new Random(next / MINUTE_MS)
    return () => {
      const start = whenOpen(next)
      next = start + MINUTE_MS
      const lines: string[] = []
      for (let time = start; time < next; time += TICK_MS) lines.push(...trade(companies, time, random))
      return { start, lines }
    }
  },
}

/** Moves each company's price, and gives its line. */
function trade(companies: typeof COMPANIES, time: number, random: Random): string[] {
  // Trading is liveliest at the open and the close.
  const pace = 0.7 + 3.6 * (((time % DAY_MS) - OPEN_MS) / SESSION_MS - 0.5) ** 2
  return companies.map((company) => {
    company.price *= Math.exp(random.normal(pace * company.volatility * Math.sqrt(TICK_MS / SESSION_MS)))
    const at = new Date(time + random.between(0, TICK_MS))
    return `${company.symbol},${company.price.toFixed(2)},${at.toISOString()}`
  })
}

function whenOpen(time: number): number {
  const day = time - (time % DAY_MS)
  const isOver = !isTradingDay(day) || time >= day + OPEN_MS + SESSION_MS
  return isOver ? whenOpen(day + DAY_MS) : Math.max(time, day + OPEN_MS)
}

function isTradingDay(day: number): boolean {
  return new Date(day).getUTCDay() % 6 !== 0
}
