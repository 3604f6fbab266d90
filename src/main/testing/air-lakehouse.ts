import { readFileSync } from 'node:fs'
import path from 'node:path'
import type { AirReading } from './air-oracle'
import { type Files, sharedFolder } from './fixtures'
import { openLakehouse } from './lakehouse'

type Row = Record<string, string | number | undefined>

/** The last tables of the template's pollution half. */
export const POLLUTION_TABLES = ['agg_aqi', 'agg_pollutants', 'agg_high_pollution_events']

/** The air-quality template, run over these files, whose paths are relative to Files/raw. With `tables`, only as far as those. */
export async function runAirQuality(
  files: Files,
  parameters: Record<string, string> = {},
  tables: string[] = [],
) {
  const lake = await openLakehouse(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`Files/raw/${name}`, text])),
  )
  await lake.call('templates.add', { template: 'air-quality', parameters })
  return { lake, run: await lake.run({ tables }) }
}

export function pollutionCsv(rows: Row[]) {
  const headers = ['location', 'dt', 'co', 'no2', 'o3', 'so2', 'pm2_5', 'pm10']
  return [headers, ...rows.map((row) => headers.map((header) => row[header]))].join('\n') + '\n'
}

export function sharedText(file: string) {
  return readFileSync(path.join(sharedFolder, file), 'utf8')
}

/** Reads a CSV whose fields hold no commas. */
export function csvRows(text: string) {
  const [headers, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  return rows.map((row) => Object.fromEntries(headers!.map((header, index) => [header, row[index]!])))
}

export function airReading(location: string, dt: number, row: Row): AirReading {
  const numbers = Object.entries(row).map(([name, value]) => [name, Number(value)] as const)
  return { ...Object.fromEntries(numbers), location, dt }
}
