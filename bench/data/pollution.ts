import path from 'node:path'
import { literal } from '../../src/main/duckdb/quote'
import { query } from '../harness/duckdb'
import { runProcess, tarn } from '../harness/process'
import { cachedFile, copyInto } from './cache'

export const HOURS = 365 * 24

const START = Date.UTC(2023, 0) / 1000
const SEED = 1
/** In µg/m³, such that most hours are Good or Moderate, and episodes pass an index of 100. */
const TYPICAL = { co: 400, no: 3, no2: 30, o3: 60, so2: 8, pm2_5: 12, pm10: 25, nh3: 2 }

/** A year of hourly readings as one OpenWeather response. One value in 500 is the marker for a missing one. */
async function writeResponse(file: string, place: number): Promise<void> {
  const components = Object.entries(TYPICAL).map(([name, typical], index) => {
    const noise = `hash((range * 8 + ${index}) * 100000 + ${place}, ${SEED})`
    const level = `${typical} * exp(sin(range / ${40 + 9 * index} + ${place})) * (0.6 + (${noise} >> 16) % 800 / 1000)`
    return `${literal(name)}: CASE WHEN ${noise} % 500 = 0 THEN -9999 ELSE round(${level}, 2) END`
  })
  await query(`COPY (
    SELECT
      { lon: ${-120.25 + Math.floor(place / 20)}, lat: ${30.5 + (place % 20)} } AS coord,
      list({ main: { aqi: 1 + range // 24 % 5 }, components: { ${components.join(', ')} }, dt: ${START} + range * 3600 }
        ORDER BY range) AS list
    FROM range(${HOURS})
  ) TO ${literal(file)} (FORMAT json)`)
}

/** Fills `root` with a response for each location and the air-quality template, not yet run. */
export async function createAirQualityLakehouse(
  root: string,
  locations: number,
  command = tarn,
): Promise<void> {
  const files: string[] = []
  for (let place = 0; place < locations; place++)
    files.push(
      await cachedFile(`pollution-${SEED}/place-${place}.json`, (file) => writeResponse(file, place)),
    )
  await copyInto(path.join(root, 'Files/raw/air_pollution'), files)
  await runProcess(command('add', root, 'air-quality'))
}
