import { mkdir, writeFile } from 'node:fs/promises'
import path from 'node:path'
import type { Run } from '@shared/contract/runs'
import { checkAgreement, type ComparedColumns } from '../harness/agreement'
import { scaled, type Settings } from '../harness/case'
import { type Contender, contest, printStandings, type Standing, tarnRun } from '../harness/contest'
import { median } from '../harness/measure'
import { chosenPeers, duckdbPeer } from '../harness/peers'
import { runProcess, tarn } from '../harness/process'
import type { Target } from '../harness/report'

const DAYS = 1369
const TABLES: ComparedColumns = {
  bronze_weather_incr: '_reading_date, _reading_temp, _folder_name, _file_name, _source_path',
  silver_weather_incr: '_reading_date, _high_temp, _low_temp, _folder_name, _high_file, _low_file',
  gold_weather_monthly: 'month, avg_high, avg_low, max_high, min_low, days::INT',
}

/** The temperatures template on a folder for each day, which holds two files of one row. */
export async function smallFiles({ folder, scale, runs, peers }: Settings): Promise<Target[]> {
  const days = scaled(DAYS, scale)
  console.log(`${(2 * days).toLocaleString('en-US')} CSV files of one row`)
  await writeDeliveries(folder, days)
  await runProcess(tarn('add', folder, 'temperatures'))

  const first: Contender = { ...tarnRun('temperatures'), command: tarn('run', '.', '--json') }
  const again: Contender = { ...first, name: 'tarn, nothing new', outputs: ['nothing'] }
  const idle: Contender = { ...duckdbPeer('start-up.sql'), name: 'duckdb, start-up', outputs: ['nothing'] }
  const rivals = chosenPeers(peers, { duckdb: 'temperatures.sql' })
  const standings = await contest(folder, [first, again, ...rivals.flatMap((peer) => [peer, idle])], runs)
  printStandings(standings)
  await checkAgreement(folder, rivals, TABLES)

  const [loading, checking, duckdb, startUp] = standings
  const [firstMs, againMs] = [runMilliseconds(loading, 'rebuilt'), runMilliseconds(checking, 'unchanged')]
  console.log(`Start-up aside, the first run takes ${firstMs} ms, and one with nothing new ${againMs} ms.`)
  const targets: Target[] = [
    {
      measure: 'small-files: time, nothing new / first run',
      value: againMs / firstMs,
      bound: 'under',
      limit: 0.2,
    },
  ]
  if (!duckdb || !startUp) return targets
  // On a busy machine, start-up alone can take the longer.
  const value = duckdb.seconds > startUp.seconds ? firstMs / 1000 / (duckdb.seconds - startUp.seconds) : NaN
  return [{ measure: 'small-files: time, tarn / duckdb', value, bound: 'at most', limit: 1.5 }, ...targets]
}

/** The median of the durations that Tarn recorded. Throws unless every step did what was expected. */
function runMilliseconds(standing: Standing | undefined, action: string): number {
  const runs = standing?.runs.flatMap(({ stdout }) => JSON.parse(stdout) as Run[]) ?? []
  const odd = runs.flatMap(({ steps }) => steps).find((step) => step.action !== action)
  if (odd) throw new Error(`${odd.table} was ${odd.action}, not ${action}.`)
  return median(runs.map(({ durationMs }) => durationMs ?? NaN))
}

/** Whole degrees, so that a mean is the same in any order of addition. */
async function writeDeliveries(root: string, days: number): Promise<void> {
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10)
    const folder = path.join(root, 'Files/raw/weather/incremental', date)
    const low = Math.round(45 - 12 * Math.cos(day / 58) + 5 * Math.sin(day))
    await mkdir(folder, { recursive: true })
    await writeFile(path.join(folder, 'low_temps.csv'), `date,temp\n${date},${low}\n`)
    await writeFile(path.join(folder, 'high_temps.csv'), `date,temp\n${date},${low + 8 + (day % 11)}\n`)
  }
}
