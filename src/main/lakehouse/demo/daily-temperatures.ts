import { DAY_MS, type DemoFile, isoDate } from './demo-file'
import { Random } from './random'
import { summer } from './summer'

const HISTORY_DAYS = 3 * 365
const INCREMENTAL_DAYS = 30

interface Day {
  date: string
  high: number
  low: number
}

/** Three years of a mild coast in °F: two full deliveries a week apart, then a folder for each day since. */
export function* dailyTemperatures(today: number): Iterable<DemoFile> {
  const days = generateDays(today)
  yield* delivery('full', days.slice(0, -INCREMENTAL_DAYS - 7))
  yield* delivery('full', days.slice(0, -INCREMENTAL_DAYS))
  for (const day of days.slice(-INCREMENTAL_DAYS)) yield* delivery('incremental', [day])
}

function generateDays(today: number): Day[] {
  const random = new Random(2)
  // Warm and cold spells last some days.
  let spell = 0
  return Array.from({ length: HISTORY_DAYS }, (_, index) => {
    const time = today - (HISTORY_DAYS - index) * DAY_MS
    spell = 0.75 * spell + random.normal(2.8)
    const mean = 54 + 13 * summer(time) + spell
    const swing = (7.5 + 2.5 * summer(time)) * random.between(0.6, 1.4)
    return { date: isoDate(time), high: Math.round(mean + swing), low: Math.round(mean - swing) }
  })
}

function delivery(kind: string, days: readonly Day[]): DemoFile[] {
  return (['high', 'low'] as const).map((side) => ({
    path: `weather/${kind}/${days.at(-1)?.date}/${side}_temps.csv`,
    text: `date,temp\n${days.map((day) => `${day.date},${day[side]}\n`).join('')}`,
  }))
}
