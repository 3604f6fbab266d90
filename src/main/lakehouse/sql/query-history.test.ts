import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'

it("keeps each folder's queries outside it, and never overwrites a newer or damaged history", async () => {
  const lake = await openLakehouse()
  for (const sql of ['FROM range(3)', 'FROM nope', 'FROM range(3) '])
    await Promise.allSettled([lake.call('sql.run', { id: 'a', sql })])
  expect(await lake.call('sql.history', {})).toMatchObject([
    { sql: 'FROM range(3)', rows: 3 },
    { sql: 'FROM nope', rows: null },
  ])
  expect(lake.listing()).toEqual([])

  const folder = path.join(lake.workspace.options.dataFolder, 'sql-history')
  const file = path.join(folder, readdirSync(folder)[0]!)
  await lake.call('folder.open', { path: temporaryFolder() })
  expect(await lake.call('sql.history', {})).toEqual([])
  await lake.call('folder.open', { path: lake.root })

  writeFileSync(file, '{"format": 2}')
  await lake.call('sql.run', { id: 'a', sql: 'SELECT 1' })
  await expect(lake.call('sql.history', {})).rejects.toThrow('newer version of Tarn')
  expect(readFileSync(file, 'utf8')).toBe('{"format": 2}')

  writeFileSync(file, '{"format"')
  expect(await lake.call('sql.history', {})).toEqual([])
  expect(readdirSync(folder)).toEqual([expect.stringContaining('.damaged')])
})
