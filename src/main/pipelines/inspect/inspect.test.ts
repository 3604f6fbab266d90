import { copyFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'
import { readings, readingsPipeline } from '../../testing/readings-pipeline'

const TABLES = {
  doubled: { sql: 'SELECT sensor, value * 2 AS n FROM readings' },
  totals: { sql: 'SELECT sensor, sum(n / 3) AS n FROM doubled GROUP BY sensor' },
  top: { sql: 'FROM doubled ORDER BY n DESC LIMIT 1' },
}
const FIRST = readings('a,2024-01-01 10:00:00,3', 'b,2024-01-01 10:00:00,6', 'c,2024-01-01 10:00:00,lots')

it('plans what the run then does, and writes nothing', async () => {
  const lake = await openLakehouse({ 'Files/1.csv': FIRST, ...readingsPipeline(TABLES) })
  async function plan(request = {}) {
    const before = lake.listing()
    const { steps } = (await lake.call('refresh.plan', request))[0]!
    expect(lake.listing()).toEqual(before)
    expect((await lake.run(request)).steps.map(({ action }) => action)).toEqual(
      steps.map(({ action }) => action),
    )
    return steps.slice(1).map(({ summary }) => summary)
  }
  expect(await plan()).toEqual(['Build', 'Build', 'Build'])
  expect(await plan()).toEqual(['Up to date', 'Up to date', 'Up to date'])
  lake.write({ 'Files/2.csv': readings('a,2024-01-02 10:00:00,9') })
  expect(await plan()).toEqual([
    'Append the new rows, and replace any that changed',
    'Recompute the affected groups by sensor',
    'Recompute from all rows: it has a LIMIT or an OFFSET',
  ])
  lake.write({ 'pipelines/p/doubled.sql': 'SELECT sensor, value * 3 AS n FROM readings' })
  expect(await plan()).toEqual([
    'Rebuild: its definition or a parameter changed',
    'Rebuild: doubled is rebuilt',
    'Rebuild: doubled is rebuilt',
  ])
  expect(await plan({ full: true })).toEqual(Array(3).fill('Rebuild: full reload'))
})

it('verifies each table, and lists the rows that differ', async () => {
  const lake = await openLakehouse({
    'Files/1.csv': FIRST,
    ...readingsPipeline({ ...TABLES, drawn: { sql: 'SELECT random() AS n FROM readings' } }),
  })
  const verify = () => lake.call('refresh.verify', {})
  const statuses = async () => (await verify()).map(({ status }) => status)
  expect(await statuses()).toEqual(Array(5).fill('skipped'))
  await lake.run()
  const [outdated] = await lake.dataFiles('totals')
  lake.write({ 'Files/2.csv': readings('a,2024-01-02 10:00:00,9') })
  expect((await verify())[0]).toMatchObject({
    status: 'different',
    missingRows: 1,
    note: expect.stringContaining('1 new file') as string,
  })

  await lake.run()
  const before = lake.listing()
  expect(await statuses()).toEqual(['same', 'same', 'same', 'same', 'skipped'])
  expect(lake.listing()).toEqual(before)

  const folder = path.join(lake.root, 'Tables/totals')
  copyFileSync(path.join(folder, outdated!), path.join(folder, (await lake.dataFiles('totals'))[0]!))
  expect((await verify()).filter(({ status }) => status === 'different')).toMatchObject([
    {
      table: 'totals',
      columns: ['sensor', 'n'],
      differences: [
        { side: 'extra', cells: ['a', '2.0'] },
        { side: 'missing', cells: ['a', '8.0'] },
      ],
    },
  ])
})

it('does not hold the rows of archived files against a source that keeps them', async () => {
  const columns = { sensor: { type: 'string' }, value: { type: 'long' } }
  const sources = { readings: { files: 'Files', keep_missing: true, columns } }
  const lake = await openLakehouse({
    'Files/1.csv': FIRST,
    'Files/2.csv': readings('d,,1'),
    ...readingsPipeline({}, { sources }),
  })
  await lake.run()
  lake.remove('Files/1.csv')
  await lake.run()
  expect(await lake.call('refresh.verify', {})).toMatchObject([{ status: 'same', storedRows: 3 }])

  // A file whose stamp alone has changed is one that a run would make a note of.
  lake.write({ 'Files/2.csv': readings('d,,1') })
  const before = lake.listing()
  expect(await lake.call('refresh.verify', {})).toMatchObject([{ status: 'same' }])
  expect(lake.listing()).toEqual(before)
})
