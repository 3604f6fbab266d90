import { expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, resources } from '../../testing/lakehouse'
import { createDemo } from './create-demo'

async function openDemo(files = {}) {
  const lake = await openLakehouse(files, temporaryFolder())
  // A Sunday: the ticks end on Friday at 21:00, and the readings at midnight.
  await createDemo(lake.root, resources, Date.UTC(2025, 2, 9, 9))
  return lake
}

it('continues both series through to gold, also after a pause', async () => {
  const lake = await openDemo()
  const batches = async () => (await lake.call('runs.list', { pipeline: 'iot', status: 'succeeded' })).length
  for (let session = 0; session < 2; session++) {
    const before = await batches()
    await lake.call('demo.simulate', { enabled: true })
    expect(await lake.call('demo.simulation', {})).toBe('on')
    await expect.poll(batches, { timeout: 50_000 }).toBeGreaterThan(before)
    await lake.call('demo.simulate', { enabled: false })
  }
  expect(await lake.call('demo.simulation', {})).toBe('off')
  await lake.run({ pipelines: ['stocks', 'iot'] })

  const readings = await lake.tuples(
    "SELECT strftime(minute, '%H:%M'), readings, devices FROM gold_iot_minute WHERE minute >= '2025-03-09' ORDER BY 1",
  )
  expect(readings.length).toBeGreaterThan(1)
  expect(readings).toEqual(readings.map((_, minute) => [`00:${String(minute).padStart(2, '0')}`, 24, 12]))
  const openings = await lake.tuples(`
    SELECT strftime(minute_start, '%a %H:%M'), abs(price_last / lag(price_last) OVER w - 1) < 0.03
    FROM stocks_minute_agg WINDOW w AS (PARTITION BY symbol ORDER BY minute_start)
    QUALIFY minute_start >= '2025-03-08' AND lag(minute_start) OVER w < '2025-03-08'`)
  expect(openings).toEqual(Array(5).fill(['Mon 14:30', 'true']))
})

it('is not offered where the demo was added to a folder that held other files', async () => {
  const lake = await openDemo({ 'Files/sales.csv': 'a\n1\n' })
  expect(await lake.call('demo.simulation', {})).toBe('unavailable')
  await expect(lake.call('demo.simulate', { enabled: true })).rejects.toThrow('only in a demo folder')
})

it.each(['iot/mine.jsonl', 'stocks/ticks-2025-03-07.csv'])(
  "writes nothing beside the user's %s",
  async (file) => {
    const lake = await openDemo()
    lake.write({ [`Files/raw/${file}`]: 'real data\n' })
    const before = lake.listing()
    await expect(lake.call('demo.simulate', { enabled: true })).rejects.toThrow('did not generate')
    expect(lake.listing()).toEqual(before)
  },
)
