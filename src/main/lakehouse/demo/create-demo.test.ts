import { expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, resources } from '../../testing/lakehouse'
import { createDemo } from './create-demo'

it('fills every table and chart, with seasons and commuter peaks', async () => {
  const root = temporaryFolder()
  await createDemo(root, resources, Date.UTC(2025, 2, 10, 9))
  const lake = await openLakehouse({}, root)
  await lake.run()
  expect((await lake.builtTables()).filter(({ rows }) => !rows)).toEqual([])

  const charts = (await lake.call('pipelines.list', {})).flatMap((pipeline) => pipeline.charts)
  expect(charts.length).toBeGreaterThan(5)
  for (const spec of charts) {
    expect((await lake.call('chart.data', { spec })).points.length, spec.title).toBeGreaterThan(1)
  }

  expect(await lake.tuples('SELECT month(arg_max(month, avg_high)) FROM gold_weather_monthly')).toEqual([
    [expect.toBeOneOf([7, 8])],
  ])
  const busiestHours = await lake.tuples(`
    SELECT hr FROM gold_bike_usage WHERE workingday = 1 GROUP BY hr ORDER BY sum(total_rides) DESC LIMIT 3`)
  expect(new Set(busiestHours.flat())).toEqual(new Set([8, 17, 18]))
})
