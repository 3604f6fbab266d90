import { DAY_MS, type DemoFile, HOUR_MS, type LiveSeries, MINUTE_MS, minuteAfter } from './demo-file'
import { Random } from './random'

const DEVICES = 12
const HOURS = 6
const INTERVAL_MS = 30_000

/** Greenhouse sensors as the evening cools, one file per hour. In the last two they also report their signal. */
export function* deviceReadings(today: number): Iterable<DemoFile> {
  const random = new Random(4)
  const devices = Array.from({ length: DEVICES }, (_, index) => ({
    id: `sensor-${String(index + 1).padStart(2, '0')}`,
    offset: random.normal(1.2),
    battery: random.between(40, 100),
  }))
  let draught = 0
  for (let hoursLeft = HOURS; hoursLeft > 0; hoursLeft--) {
    const start = today - hoursLeft * HOUR_MS
    const lines: string[] = []
    for (let time = start; time < start + HOUR_MS; time += INTERVAL_MS) {
      draught = 0.97 * draught + random.normal(0.1)
      const air = 18 + (1.4 * (today - time)) / HOUR_MS + draught
      // Some readings never arrive.
      for (const { id, offset, battery } of devices.filter(() => random.next() > 0.04)) {
        const reading = {
          device_id: id,
          ...measure(time, air + offset, random),
          battery_level: Math.round(battery - (HOURS - hoursLeft) / 2),
          signal_dbm: hoursLeft <= 2 ? signalStrength(random) : undefined,
        }
        lines.push(`${JSON.stringify(reading)}\n`)
      }
    }
    yield { path: `iot/readings-${new Date(start).toISOString().slice(0, 13)}.jsonl`, text: lines.join('') }
  }
}

interface Reading {
  device_id: string
  timestamp: number
  temp: number
  battery_level: number
}

/** Each sensor goes on from its last reading, as the air follows the day: coolest at 03:00, warmest at 15:00. */
export const liveReadings: LiveSeries = {
  pipeline: 'iot',
  extension: 'jsonl',
  resume(recent) {
    const readings = recent.map((line) => JSON.parse(line) as Reading)
    const devices = [...new Map(readings.map((reading) => [reading.device_id, reading])).values()]
    const mean = devices.reduce((sum, { temp }) => sum + temp, 0) / devices.length
    let air = mean
    let next = minuteAfter(readings.map(({ timestamp }) => timestamp))
    const random = new Random(next / MINUTE_MS)
    return () => {
      const start = next
      next += MINUTE_MS
      const lines: string[] = []
      for (let time = start; time < next; time += INTERVAL_MS) {
        const usual = 22 - 6 * Math.cos((2 * Math.PI * (time - 3 * HOUR_MS)) / DAY_MS)
        air += 0.03 * (usual - air) + random.normal(0.1)
        for (const { device_id, temp, battery_level } of devices) {
          const reading = {
            device_id,
            ...measure(time, air + temp - mean, random),
            battery_level,
            signal_dbm: signalStrength(random),
          }
          lines.push(JSON.stringify(reading))
        }
      }
      return { start, lines }
    }
  },
}

function measure(time: number, temperature: number, random: Random): Record<string, number> {
  return {
    timestamp: time + Math.floor(random.between(0, INTERVAL_MS)),
    temp: Number((temperature + random.normal(0.2)).toFixed(1)),
    humidity: Math.round(112 - 2.4 * temperature + random.normal(1.5)),
  }
}

function signalStrength(random: Random): number {
  return Math.round(random.between(-85, -50))
}
