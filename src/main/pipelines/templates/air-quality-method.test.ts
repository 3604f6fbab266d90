import { describe, expect, it } from 'vitest'
import { csvRows, pollutionCsv, runAirQuality, sharedText } from '../../testing/air-lakehouse'
import { hasShared } from '../../testing/fixtures'

const MIDNIGHT = Date.UTC(2024, 0, 10) / 1000

/** Hourly rows from midnight on, with these values of each pollutant. */
function hours(location: string, series: Record<string, (number | undefined)[]>) {
  const length = Math.max(...Object.values(series).map((values) => values.length))
  return Array.from({ length }, (_, hour) => ({
    location,
    dt: MIDNIGHT + hour * 3600,
    ...Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[hour]])),
  }))
}

const times = <Value>(length: number, value: Value) => Array<Value>(length).fill(value)
const inPpb = ({ concentration, unit }: Record<string, string>) =>
  Number(unit === 'ppm' ? `${concentration}e3` : concentration)

async function runInPpb(rows: Parameters<typeof pollutionCsv>[0], parameters = {}, tables = ['agg_aqi']) {
  const files = { 'air_pollution/a.csv': pollutionCsv(rows) }
  return (await runAirQuality(files, { gas_units: 'ppb', ...parameters }, tables)).lake
}

describe('the AQI method', () => {
  it.each(['2024', '2018'])('gives the worked examples and the edge cases of %s', async (aqi_edition) => {
    const is2024 = aqi_edition === '2024'
    const cases: [string, Record<string, number[]>, number, string][] = [
      ['truncated ozone', { o3: [78.53333] }, 126, 'o3'],
      ['three pollutants', { o3: [78], pm2_5: [35.9], co: [8400] }, 126, 'o3'],
      ['particles alone', { pm2_5: [35.9] }, 102, 'pm2_5'],
      ['CO alone', { co: [8400] }, 90, 'co'],
      ['low 1-hour ozone', { o3: [52, 104] }, 126, 'o3'],
      ['high 1-hour ozone', { o3: [...times(7, 66), 162] }, 147, 'o3'],
      ['a half', { o3: [72] }, 105, 'o3'],
      ['ozone beyond its table', { o3: [210] }, 300, 'o3'],
      ['an SO2 spike', { so2: [0, 0, 700] }, 200, 'so2'],
      ['an SO2 day', { so2: [305] }, 201, 'so2'],
      ['below zero', { co: [-400] }, 0, 'co'],
      ['beyond 500', { pm10: [3956] }, is2024 ? 4227 : 3852, 'pm10'],
      // Added as doubles, these come to just under 9.1 and 12.1.
      ['a mean on a breakpoint', { pm2_5: is2024 ? times(24, 9.1) : times(7, 12.1) }, 51, 'pm2_5'],
    ]
    const lake = await runInPpb(
      cases.flatMap(([name, series]) => hours(name, series)),
      { aqi_edition },
      ['processed_air_pollution'],
    )
    const last = await lake.tuples(`
      SELECT location, us_aqi, main_pollutant FROM processed_air_pollution
      QUALIFY date_time = max(date_time) OVER (PARTITION BY location)`)
    expect(last.sort()).toEqual(cases.map(([name, , aqi, main]) => [name, aqi, main]).sort())
  })

  it('counts a pollutant only on a day that has enough of its hours', async () => {
    const lake = await runInPpb(
      [
        ...hours('a: 17 hours', { pm2_5: times(17, 9), no2: times(17, 53), so2: times(17, 35) }),
        ...hours('b: 18 hours', { pm2_5: times(18, 9) }),
        ...hours('c: 12 ozone means', { o3: times(24, 54) }),
        ...hours('d: 13 ozone means', { o3: times(25, 54) }),
        ...hours('e: 5 CO hours', { co: times(5, 4400) }),
        ...hours('f: 6 CO hours', { co: times(6, 4400) }),
        ...times(20, 0).map((_, minute) => ({
          location: 'g: one busy hour',
          dt: MIDNIGHT + minute * 60,
          pm2_5: 40,
        })),
        ...hours('h: a busy hour among 18', { pm2_5: [10, ...times(17, 2)] }),
        { location: 'h: a busy hour among 18', dt: MIDNIGHT + 1800, pm2_5: 30 },
      ],
      {},
      ['agg_aqi', 'agg_high_pollution_events'],
    )
    const day = `WHERE date = '2024-01-10' ORDER BY location`
    expect((await lake.tuples(`SELECT daily_aqi FROM agg_aqi ${day}`)).flat()).toEqual([
      null,
      50,
      null,
      50,
      null,
      50,
      null,
      // Its hours are one of 20 and 17 of 2, whose mean is 3.
      17,
    ])
    expect(
      (await lake.tuples(`SELECT high_pollution_events FROM agg_high_pollution_events ${day}`)).at(-2),
    ).toEqual([1])
  })
})

describe.runIf(hasShared)("EPA's published numbers", () => {
  it.each([
    ['2018', 5007],
    ['2024', 1599],
  ])('are all reproduced for %s, by the hour and by the day', async (aqi_edition, total) => {
    const published = csvRows(sharedText('aqi/epa-published.csv')).filter(
      (row) => row.edition === aqi_edition,
    )
    expect(published).toHaveLength(total)
    // Each row becomes a day at a location of its own, with one peak hour or a steady level.
    const lake = await runInPpb(
      published.flatMap((row, index) =>
        hours(String(index), {
          [row.pollutant!]: row.averaging === '1h' ? [...times(23, 0), inPpb(row)] : times(25, inPpb(row)),
        }),
      ),
      { aqi_edition },
    )
    const expected = published.map((row) => [Number(row.aqi), row.pollutant])
    for (const select of [
      `us_aqi, main_pollutant FROM processed_air_pollution WHERE date_time = '2024-01-10 23:00:00'`,
      `daily_aqi, main_pollutant FROM agg_aqi WHERE date = '2024-01-10'`,
    ]) {
      expect(await lake.tuples(`SELECT ${select} ORDER BY CAST(location AS INTEGER)`)).toEqual(expected)
    }
  })

  it.each([
    ['-06:00', '01-', 10],
    ['-05:00', '37-', 4],
  ])("follow from the monitors' own hours, in days that begin at %s", async (utc_offset, state, total) => {
    const ofState = (file: string) => csvRows(sharedText(file)).filter((row) => row.site!.startsWith(state))
    const lake = await runInPpb(
      ofState('aqi/epa-pair-hourly.csv').map((row) => ({
        location: row.site,
        dt: row.start_utc,
        [row.pollutant!]: row.concentration ? inPpb(row) : undefined,
      })),
      { utc_offset },
    )
    const days = ofState('aqi/epa-pair-daily.csv')
    expect(days).toHaveLength(total)
    expect(await lake.tuples('SELECT location, date, daily_aqi FROM agg_aqi ORDER BY ALL')).toEqual(
      days.map((day) => [day.site, day.date, day.all_hours_included === 'yes' ? Number(day.aqi) : null]),
    )
  })
})
