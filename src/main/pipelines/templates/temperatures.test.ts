import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { expectIncrementalEqualsFull, type RowsByFile } from '../../testing/file-changes'
import { type Files, hasShared } from '../../testing/fixtures'
import { meanOf, sortedGroups } from '../../testing/grouping'
import { stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { csvRecords, sampleText, templateLakehouse } from '../../testing/template-lakehouse'

type Reading = [date: string, temp: number | null]
type Day = [date: string, high: number, low: number]

const FOLDER = 'Files/raw/weather'
const temperatures = (files: Files) => templateLakehouse('temperatures', FOLDER, files)
const csv = (readings: Reading[]) => `date,temp\n${readings.map((row) => `${row.join()}\n`).join('')}`

function pairUp(files: RowsByFile<Reading>) {
  const latest = (side: string) =>
    new Map(
      files.flatMap(([file, rows]) => (file.includes(side) ? rows : [])).filter(([, temp]) => temp !== null),
    )
  const lows = latest('/low_')
  return [...latest('/high_')]
    .filter(([date]) => lows.has(date))
    .map(([date, high]): Day => [date, high!, lows.get(date)!])
    .sort()
}

async function expectDays(lake: TestLakehouse, full: Day[], incr: Day[]) {
  const silver = (kind: string) =>
    lake.tuples(`SELECT _reading_date, _high_temp, _low_temp FROM silver_weather_${kind} ORDER BY 1`)
  expect(await silver('full')).toEqual(full)
  expect(await silver('incr')).toEqual(incr)
  const days = [...new Map([...full, ...incr].map((day) => [day[0], day])).values()]
  const months = sortedGroups(days, ([date]) => `${date.slice(0, 7)}-01`).map(([month, group]) => {
    const [highs, lows] = [group.map((day) => day[1]), group.map((day) => day[2])]
    return [month, meanOf(highs), meanOf(lows), Math.max(...highs), Math.min(...lows)]
  })
  expect(
    await lake.tuples(
      'SELECT month, avg_high, avg_low, max_high, min_low FROM gold_weather_monthly ORDER BY 1',
    ),
  ).toEqual(months)
}

describe('the temperatures template', () => {
  it('leaves out and warns of a one-sided date, until its other side arrives', async () => {
    const lake = await temperatures({
      'incremental/01/high_temps.csv': ' Date ,Temperature\n2024-01-01,50\n2024-01-02,52\n2024-01-03,NaN\n',
      'incremental/01/low_temps.csv': 'date,temp\n2024-01-01,40\n2024-01-03,41\n',
    })
    expect(stepOf(await lake.run(), 'silver_weather_incr').warnings).toEqual([
      expect.stringContaining('2 rows broke the expectation has_high_and_low'),
    ])
    await expectDays(lake, [], [['2024-01-01', 50, 40]])
    lake.write({ [`${FOLDER}/incremental/02/low_temps.csv`]: csv([['2024-01-02', 39]]) })
    expect(stepOf(await lake.run(), 'silver_weather_incr')).toMatchObject({
      action: 'incremental',
      rowsIn: 2,
    })
    expect(
      await lake.tuples('SELECT * EXCLUDE (_load_date, _duplicate) FROM silver_weather_incr ORDER BY 1'),
    ).toEqual([
      ['2024-01-01', 50, 40, '01', 'high_temps.csv', 'low_temps.csv'],
      ['2024-01-02', 52, 39, '02', 'high_temps.csv', 'low_temps.csv'],
    ])
  })

  it('counts the readings that a later one replaces, and warns of those that differ', async () => {
    const lake = await temperatures({
      'incremental/01/high_temps.csv': csv([['2024-01-01', 50]]),
      'incremental/01/low_temps.csv': csv([['2024-01-01', 40]]),
      'incremental/02/high_temps.csv': csv([['2024-01-01', 55]]),
      'incremental/02/low_temps.csv': csv([['2024-01-01', 40]]),
    })
    expect(stepOf(await lake.run(), 'silver_weather_incr')).toMatchObject({
      rowsDropped: 2,
      warnings: [
        expect.stringContaining(
          '1 row broke the expectation repeats_agree (a repeated reading was left out, and its values differ',
        ),
      ],
    })
    await expectDays(lake, [], [['2024-01-01', 55, 40]])
  })

  it('warns of a file that holds neither highs nor lows', async () => {
    const lake = await temperatures({ 'full/01/means.csv': csv([['2024-01-01', 45]]) })
    expect(stepOf(await lake.run(), 'silver_weather_full').warnings.join()).toContain('file_is_high_or_low')
    await expectDays(lake, [], [])
  })

  it('stays right through any changes to the deliveries', () =>
    expectIncrementalEqualsFull<Reading>({
      template: { template: 'temperatures' },
      paths: ['full/2023/12', 'full/2024/01', 'incremental/a', 'incremental/b'].flatMap((folder) =>
        ['high', 'low'].map((side) => `${FOLDER}/${folder}/${side}_temps.csv`),
      ),
      row: fc.tuple(
        fc.constantFrom('2023-12-31', '2024-01-01', '2024-01-31', '2024-02-01', '2024-02-29'),
        fc.option(fc.integer({ min: -20, max: 99 }), { freq: 8 }),
      ),
      render: csv,
      cases: 1,
      runs: 8,
      check: (lake, files) => {
        const under = (folder: string) => files.filter(([file]) => file.startsWith(folder))
        const greatest = under(`${FOLDER}/full/`)
          .at(-1)?.[0]
          .replace(/[^/]+$/, '')
        return expectDays(
          lake,
          greatest ? pairUp(under(greatest)) : [],
          pairUp(under(`${FOLDER}/incremental/`)),
        )
      },
    }))
})

describe.skipIf(!hasShared)('the temperatures template on real weather', () => {
  it('makes 2,738 bronze and 1,369 silver rows of as many daily folders from Seattle', async () => {
    const days = csvRecords(sampleText('temperatures/SeattleWeather.csv'))
      .map((row): Day => [row.DATE!, Number(row.TMAX), Number(row.TMIN)])
      .filter(([date]) => date >= '2015-01-01' && date <= '2018-09-30')
    const files = days.flatMap(([date, high, low]) => [
      [`incremental/${date}/high_temps.csv`, csv([[date, high]])] as const,
      [`incremental/${date}/low_temps.csv`, csv([[date, low]])] as const,
    ])
    const lake = await temperatures(Object.fromEntries(files))
    const run = await lake.run()
    expect(stepOf(run, 'bronze_weather_incr').rowsOut).toBe(2_738)
    expect(stepOf(run, 'silver_weather_incr').rowsOut).toBe(1_369)
    await expectDays(lake, [], days)
  })

  it("pairs Melbourne's 3,650 highs and lows, whose headers differ", async () => {
    const [highs, lows] = ['max', 'min'].map((side) =>
      sampleText(`temperatures/daily-${side}-temperatures.csv`),
    )
    const lake = await temperatures({ 'full/1990/high_temps.csv': highs!, 'full/1990/low_temps.csv': lows! })
    expect(stepOf(await lake.run(), 'silver_weather_full').rowsOut).toBe(3_650)
    const lowOn = new Map(csvRecords(lows!).map((row) => [row.Date, Number(row.Temp)]))
    const days = csvRecords(highs!).map((row): Day => [
      row.Date!,
      Number(row.Temperature),
      lowOn.get(row.Date)!,
    ])
    await expectDays(lake, days, [])
  })
})
