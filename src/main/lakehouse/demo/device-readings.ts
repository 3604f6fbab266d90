import { type DemoFile, HOUR_MS } from './demo-file'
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
          timestamp: time + Math.floor(random.between(0, INTERVAL_MS)),
          temp: Number((air + offset + random.normal(0.2)).toFixed(1)),
          humidity: Math.round(112 - 2.4 * (air + offset) + random.normal(1.5)),
          battery_level: Math.round(battery - (HOURS - hoursLeft) / 2),
          signal_dbm: hoursLeft <= 2 ? Math.round(random.between(-85, -50)) : undefined,
        }
        lines.push(`${JSON.stringify(reading)}\n`)
      }
    }
    yield { path: `iot/readings-${new Date(start).toISOString().slice(0, 13)}.jsonl`, text: lines.join('') }
  }
}
