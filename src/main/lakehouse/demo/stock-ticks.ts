import { DAY_MS, type DemoFile, HOUR_MS, isoDate } from './demo-file'
import { Random } from './random'

/** Invented companies, named after lakeside trees. Volatility is per day. */
const COMPANIES = [
  { symbol: 'ALDR', price: 184.2, volatility: 0.013 },
  { symbol: 'BRCH', price: 42.75, volatility: 0.021 },
  { symbol: 'LRCH', price: 612.4, volatility: 0.017 },
  { symbol: 'ROWN', price: 9.86, volatility: 0.032 },
  { symbol: 'WLLW', price: 97.1, volatility: 0.01 },
]

const TRADING_DAYS = 20
const OPEN_MS = 14.5 * HOUR_MS
const SESSION_MS = 6.5 * HOUR_MS
const TICK_MS = 15_000

/** A random walk for each company, one file per trading day, with a few bad rows for cleansing to catch. */
export function* stockTicks(today: number): Iterable<DemoFile> {
  const random = new Random(1)
  const companies = COMPANIES.map((company) => ({ ...company }))
  for (const [index, day] of tradingDays(today).entries()) {
    const lines = ['symbol,price,timestamp']
    for (let elapsed = 0; elapsed < SESSION_MS; elapsed += TICK_MS) {
      // Trading is liveliest at the open and the close.
      const pace = 0.7 + 3.6 * (elapsed / SESSION_MS - 0.5) ** 2
      for (const company of companies) {
        company.price *= Math.exp(random.normal(pace * company.volatility * Math.sqrt(TICK_MS / SESSION_MS)))
        const time = new Date(day + OPEN_MS + elapsed + random.between(0, TICK_MS))
        lines.push(`${company.symbol},${company.price.toFixed(2)},${time.toISOString()}`)
      }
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
    if (new Date(day).getUTCDay() % 6 !== 0) days.unshift(day)
  }
  return days
}
