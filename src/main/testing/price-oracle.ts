// The stocks rules in plain JavaScript, with no SQL and none of the product's code.

export interface Tick {
  symbol: string
  price: number
  /** `YYYY-MM-DDTHH:MM:SS.ffffff`, which sorts as time does. */
  time: string
}

export const PRICE_QUERIES = {
  minute:
    'SELECT symbol, datestamp, hour, minute, price_min, price_max, price_last FROM stocks_minute_agg ORDER BY ALL',
  hour: 'SELECT symbol, datestamp, hour, price_min, price_max, price_last FROM stocks_hour_agg ORDER BY ALL',
  day: 'SELECT symbol, datestamp, price_min, price_max, price_last FROM stocks_day_agg ORDER BY ALL',
}

const PREFIX_LENGTHS = { minute: 16, hour: 13, day: 10 }

/** The rows of `PRICE_QUERIES[grain]`, straight from ticks that are given in file and row order. */
export function expectedPrices(ticks: Tick[], grain: keyof typeof PRICE_QUERIES) {
  const groups = new Map<string, Tick[]>()
  for (const tick of ticks.filter(({ symbol, price }) => symbol && price)) {
    const key = `${tick.symbol}\0${tick.time.slice(0, PREFIX_LENGTHS[grain])}`
    groups.set(key, groups.get(key) ?? [])
    groups.get(key)!.push(tick)
  }
  return [...groups.keys()].sort().map((key) => {
    const group = groups.get(key)!
    const [symbol, period] = key.split('\0')
    const [date, ...clock] = period!.split(/[T:]/)
    const prices = group.map(({ price }) => price)
    const last = group.reduce((latest, tick) => (tick.time >= latest.time ? tick : latest))
    return [symbol, date, ...clock.map(Number), Math.min(...prices), Math.max(...prices), last.price]
  })
}

export function tickTime(epochMs: number) {
  return new Date(epochMs).toISOString().replace('Z', '000')
}

/** Reads a CSV whose fields hold no commas. */
export function csvTicks(text: string, symbolHeader = 'symbol'): Tick[] {
  const [headers, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.replaceAll('"', '').split(','))
  const field = (row: string[], header: string) => row[headers!.indexOf(header)]!
  return rows.map((row) => ({
    symbol: field(row, symbolHeader),
    price: Number(field(row, 'price')),
    time: field(row, 'timestamp').replace('Z', '').padEnd(26, '0'),
  }))
}
