import { expect, it } from 'vitest'
import { openLakehouse } from '../../testing/lakehouse'

it('lists the rows that reading would give, at once where a file is regular', async () => {
  const files: Record<string, [text: string, atOnce: number | null, read: number]> = {
    plain: ['a,b\n1,x\n2,y', 2, 2],
    titled: ['A title\r\n\r\nc;d\r\n1;"two\r\nlines"\r\n;\r\n\r\n2;""\r\n', 2, 2],
    ragged: ['e,f\n1,2\n3,4\n5,6,7\n', null, 2],
    totals: ['g,h\n1,2\n3,4\nTotal,6\n', null, 2],
    noted: ['k,l,m\n1,2,3\n4,5,6\nTaken from our books,,\n', null, 2],
    joined: ['i,j\n1,2\nI,J\n3,4\n', null, 2],
  }
  const entries = Object.entries(files)
  const lake = await openLakehouse(Object.fromEntries(entries.map(([name, [text]]) => [`${name}.csv`, text])))
  const listed = await lake.call('tables.list', {})
  for (const [name, [, atOnce, read]] of entries) {
    expect([name, listed.find((table) => table.name === name)?.rows]).toEqual([name, atOnce])
    expect((await lake.call('tables.detail', { name })).rows).toBe(read)
  }
})

it('gives the first rows of a large file before it has been read, and only then', async () => {
  const lake = await openLakehouse({
    'large.csv': `n,word\n${'1,abcdefghijklmnopqrstuvwxyz\n'.repeat(40_000)}`,
  })
  const id = await lake.call('tables.firstRows', { name: 'large' })
  const opened = await lake.call('grid.summary', { dataset: { kind: 'query', id: id! } })
  expect(opened).toMatchObject({ columns: [{ name: 'n', type: 'BIGINT' }, { name: 'word' }] })
  expect((await lake.call('tables.detail', { name: 'large' })).rows).toBe(40_000)
  expect(await lake.call('tables.firstRows', { name: 'large' })).toBeNull()
})
