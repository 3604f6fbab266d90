import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { type Files, hasShared } from '../../testing/fixtures'
import { meanOf, sortedGroups, sum } from '../../testing/grouping'
import { csvRecords, sampleText, templateLakehouse } from '../../testing/template-lakehouse'

const FOLDER = 'Files/raw/bike_sharing'
const USAGE = 'SELECT hr, workingday, windy, avg_rides, total_rides FROM gold_bike_usage ORDER BY ALL'
const bikes = (files: Files) => templateLakehouse('bike-sharing', FOLDER, files)

describe('the bike-sharing template', () => {
  it('needs only the date, hour, wind and count, and keeps other columns', async () => {
    const lake = await bikes({
      '2024/hourly.csv': 'dteday,hr,windspeed,cnt,city\n2024-01-01,8,0,5,Oslo\n2024-01-02,8,0.2,7,Oslo\n',
      'day.csv': 'dteday,windspeed,cnt\n2024-01-01,,5\n',
    })
    await lake.run()
    expect(await lake.tuples(USAGE)).toEqual([
      [8, null, 0, 5, 5],
      [8, null, 1, 7, 7],
    ])
    expect(await lake.tuples('SELECT DISTINCT city FROM silver_bike_hourly')).toEqual([['Oslo']])
    expect(await lake.tuples('SELECT windy FROM silver_bike_daily')).toEqual([[0]])

    lake.write({ [`${FOLDER}/2024/hourly.csv`]: 'dteday,hr,windspeed,cnt\n2024-01-02,9,0.2,4\n' })
    await lake.run()
    expect(await lake.tuples(USAGE)).toEqual([[9, null, 1, 4, 4]])
    expect(await lake.dataFiles('silver_bike_hourly')).toEqual([
      expect.stringMatching(/^dteday=2024-01-02\//),
    ])
  })

  it.skipIf(!hasShared)('finds 3,292,679 rides in 17,379 UCI hours, 15,199 windy, on 731 days', async () => {
    const hours = sampleText('bikes/hour.csv')
    const lake = await bikes({ 'hour.csv': hours, 'day.csv': sampleText('bikes/day.csv') })
    await lake.run()
    const totals = (table: string) => lake.tuples(`SELECT count(*), sum(windy), sum(cnt) FROM ${table}`)
    expect(await totals('silver_bike_hourly')).toEqual([[17_379, 15_199, 3_292_679]])
    expect(await totals('silver_bike_daily')).toEqual([[731, 731, 3_292_679]])
    expect(new Set((await lake.dataFiles('silver_bike_hourly')).map((file) => path.dirname(file))).size).toBe(
      731,
    )

    const groups = sortedGroups(csvRecords(hours), (row) =>
      [row.hr!.padStart(2, '0'), row.workingday, Number(Number(row.windspeed) > 0)].join(),
    )
    expect(await lake.tuples(USAGE)).toEqual(
      groups.map(([key, rows]) => {
        const rides = rows.map((row) => Number(row.cnt))
        return [...key.split(',').map(Number), meanOf(rides), sum(rides)]
      }),
    )
  })
})
