// The air-quality tables in plain JavaScript, for hourly readings in µg/m³.

import { expect } from 'vitest'
import { meanSteps, type Pollutant, worstOf } from './aqi-oracle'
import type { TestLakehouse } from './lakehouse'

export type AirReading = { location: string; dt: number } & Partial<Record<Pollutant, number>>

const HOUR = 3600
const DAY = 24 * HOUR
const AVERAGED: Pollutant[] = ['co', 'no2', 'o3', 'so2', 'pm2_5', 'pm10']

const QUERIES = {
  hours: 'SELECT location, epoch(date_time), us_aqi, main_pollutant, category FROM processed_air_pollution',
  days: 'SELECT location, date, avg_us_aqi, daily_aqi, main_pollutant, category, provisional_aqi FROM agg_aqi',
  events: 'SELECT location, date, high_pollution_events FROM agg_high_pollution_events',
  means: `SELECT location, date, ${AVERAGED.map((name) => `avg_${name}`).join()} FROM agg_pollutants`,
}

const count = (length: number, from = 0) => Array.from({ length }, (_, index) => from + index)
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0)
const roundedMean = (values: number[]) => (values.length ? Math.round(sum(values) / values.length) : null)

function largest(values: (number | undefined)[], needed = 1) {
  const present = values.filter((value) => value !== undefined)
  return present.length >= needed ? Math.max(...present) : undefined
}

/** One location's readings, by hour number. */
class Monitor {
  constructor(private readonly readings: Map<number, AirReading>) {}

  values(pollutant: Pollutant, first: number, hours: number) {
    return count(hours, first)
      .map((hour) => this.readings.get(hour)?.[pollutant] ?? -9999)
      .filter((value) => value !== -9999)
  }

  hourly(hour: number) {
    const last = (pollutant: Pollutant, hours: number) => this.mean(pollutant, hour - hours + 1, hours)
    return worstOf({
      pm2_5_24: last('pm2_5', 24),
      pm10_24: last('pm10', 24),
      o3_8: last('o3', 8),
      o3_1: last('o3', 1),
      no2_1: last('no2', 1),
      so2_1: last('so2', 1),
      so2_24: last('so2', 24),
      co_8: last('co', 8),
    })
  }

  daily(midnight: number) {
    const hours = count(24, midnight)
    const peak = (pollutant: Pollutant, needed: number) =>
      largest(
        hours.map((hour) => this.mean(pollutant, hour, 1)),
        needed,
      )
    const ozone = largest(
      hours.slice(7).map((hour) => this.mean('o3', hour, 8, 6)),
      13,
    )
    const complete = {
      pm2_5_24: this.mean('pm2_5', midnight, 24, 18),
      pm10_24: this.mean('pm10', midnight, 24, 18),
      o3_8: ozone,
      o3_1: ozone === undefined ? undefined : peak('o3', 1),
      no2_1: peak('no2', 18),
      so2_1: peak('so2', 18),
      so2_24: this.mean('so2', midnight, 24, 18),
      co_8: largest(hours.map((hour) => this.mean('co', hour - 7, 8, 6))),
    }
    const [provisional] = worstOf({
      ...complete,
      pm2_5_24: this.mean('pm2_5', midnight, 24),
      pm10_24: this.mean('pm10', midnight, 24),
      o3_8: ozone ?? this.mean('o3', midnight, 24),
      no2_1: peak('no2', 1),
      so2_1: peak('so2', 1),
      co_8: complete.co_8 ?? this.mean('co', midnight, 24),
    })
    const worst = worstOf(complete)
    return [...(worst[0] === provisional ? worst : [null, null, null]), provisional]
  }

  private mean(pollutant: Pollutant, first: number, hours: number, needed = 1) {
    return meanSteps(pollutant, this.values(pollutant, first, hours), needed)
  }
}

/** Compares the pollution tables with what these readings, given in file and row order, must produce. */
export async function expectAirTables(lake: TestLakehouse, readings: AirReading[], offsetHours = 0) {
  const expected: Record<keyof typeof QUERIES, unknown[][]> = { hours: [], days: [], events: [], means: [] }
  for (const location of [...new Set(readings.map((reading) => reading.location))].sort()) {
    const own = readings.filter((reading) => reading.location === location)
    const byHour = new Map(own.map((reading) => [Math.floor(reading.dt / HOUR + offsetHours), reading]))
    const monitor = new Monitor(byHour)
    const hours = [...byHour.keys()].sort((a, b) => a - b)
    const hourly = new Map(hours.map((hour) => [hour, monitor.hourly(hour)]))
    for (const [hour, worst] of hourly) expected.hours.push([location, byHour.get(hour)!.dt, ...worst])

    for (const day of new Set(hours.map((hour) => Math.floor(hour / 24)))) {
      const key = [location, new Date(day * DAY * 1000).toISOString().slice(0, 10)]
      const indices = count(24, day * 24).flatMap((hour) => hourly.get(hour)?.[0] ?? [])
      const means = AVERAGED.map((name) =>
        roundedMean(monitor.values(name, day * 24, 24).map((value) => Math.round(value * 100))),
      )
      expected.days.push([...key, roundedMean(indices), ...monitor.daily(day * 24)])
      expected.events.push([...key, indices.filter((aqi) => aqi > 100).length])
      expected.means.push([...key, ...means.map((mean) => (mean === null ? null : mean / 100))])
    }
  }
  for (const [name, sql] of Object.entries(QUERIES)) {
    expect(await lake.tuples(`${sql} ORDER BY 1, 2`), name).toEqual(expected[name as keyof typeof QUERIES])
  }
}
