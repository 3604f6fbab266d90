import { expect, test } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'

test('named queries are SQL files, which a save never replaces unseen', async () => {
  const lake = await openLakehouse({
    'queries/by hand.sql': 'SELECT 1\r\n',
    'queries/later.sql': '-- tarn format: 2\nSELECT 2',
  })
  const save = (name: string, replaces: string | null) =>
    lake.call('queries.save', { name, sql: 'SELECT 3', replaces })
  await save('Top cities', null)
  expect(lake.read('queries/Top cities.sql')).toBe('-- tarn format: 1\nSELECT 3')
  expect(await lake.call('queries.list', {})).toMatchObject([
    { name: 'Top cities', content: { sql: 'SELECT 3' } },
    { name: 'by hand', content: { sql: 'SELECT 1\n' } },
    { name: 'later', content: { error: { message: expect.stringContaining('newer version') as string } } },
  ])

  await expect(save('top CITIES', null)).rejects.toThrow('already a query named Top cities')
  await expect(save('by hand', 'SELECT 0')).rejects.toThrow('changed after you opened it')
  await expect(save('later', 'SELECT 2')).rejects.toThrow('newer version')
  await expect(save('../up', null)).rejects.toThrow('cannot be named')
  await save('by hand', 'SELECT 1\n')
  await lake.call('queries.delete', { name: 'Top cities' })
  expect(lake.listing().filter((file) => String(file).endsWith('.sql'))).toHaveLength(2)
})
