import path from 'node:path'
import { createAirQualityLakehouse, HOURS } from '../data/pollution'
import { checkAgreement, type ComparedColumns } from '../harness/agreement'
import { BASELINE_COMMIT, baselineTarn } from '../harness/baseline'
import { scaled, type Settings } from '../harness/case'
import { type Contender, contest, printStandings, tarnRun, timeRatio } from '../harness/contest'
import { chosenPeers } from '../harness/peers'
import type { Target } from '../harness/report'

const LOCATIONS = 200

const READINGS = 'aqi, co, "no", no2, o3, so2, pm2_5, pm10, nh3'
const MEANS = 'o3_8hr, o3_1hr, pm2_5_24hr, pm10_24hr, co_8hr, so2_1hr, so2_24hr, no2_1hr'
const TABLES: ComparedColumns = {
  bronze_air_pollution: `epoch_us(dt), lat, lon, ${READINGS}, _folder_name, _file_name, _source_path`,
  silver_air_pollution: `location, epoch_us(date_time), ${READINGS}`,
  processed_air_pollution: `location, epoch_us(date_time), ${READINGS}, ${MEANS}, us_aqi, main_pollutant, category`,
  agg_aqi: `location, date, ${MEANS}, avg_us_aqi, daily_aqi, main_pollutant, category`,
  agg_pollutants: 'location, date, avg_co, avg_no2, avg_o3, avg_so2, avg_pm2_5, avg_pm10',
  agg_high_pollution_events: 'location, date, high_pollution_events',
}

/** The pollution half of the air-quality template, against Tarn 0.1.0 and Spark with the index in a Python UDF. */
export async function airQuality({ folder, scale, runs, peers }: Settings): Promise<Target[]> {
  const locations = scaled(LOCATIONS, scale)
  console.log(`${(locations * HOURS).toLocaleString('en-US')} hourly readings in ${locations} JSON files`)
  await createAirQualityLakehouse(folder, locations)

  const rivals = chosenPeers(peers, { spark: 'air_quality_spark.py' })
  const standings = await contest(
    folder,
    [tarnRun('air-quality'), ...(await baseline(folder, locations)), ...rivals],
    runs,
  )
  printStandings(standings)
  await checkAgreement(folder, rivals, TABLES)
  return [
    ...timeRatio('air-quality', standings, ['tarn', BASELINE_COMMIT], { bound: 'at most', limit: 0.5 }),
    ...timeRatio('air-quality', standings, ['spark', 'tarn'], { bound: 'at least', limit: 10 }),
    {
      measure: 'air-quality: peak memory, MB',
      value: standings[0]?.peakMegabytes ?? NaN,
      bound: 'under',
      limit: 1000,
    },
  ]
}

/** It runs its own template on the same files, in a hidden folder that today's Tarn does not look into. */
async function baseline(folder: string, locations: number): Promise<Contender[]> {
  const command = await baselineTarn()
  if (!command) {
    console.log(`${BASELINE_COMMIT} is left out: set TARN_BENCH_BASELINE to a built checkout of it.`)
    return []
  }
  await createAirQualityLakehouse(path.join(folder, '.baseline'), locations, command)
  const outputs: Contender['outputs'] = ['.baseline/Tables', '.baseline/.tarn']
  return [{ name: BASELINE_COMMIT, command: command('run', '.baseline', 'air-quality'), outputs }]
}
