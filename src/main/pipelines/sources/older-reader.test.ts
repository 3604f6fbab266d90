import { expect, it } from 'vitest'
import { scanSql } from '../../delta/read/scan'
import { writeFiles } from '../../delta/write/write'
import { ownMarks } from '../owned-table'
import { segmentsOf, withSegments } from './ledger'
import { sourceFixture } from './testing/source-fixture'

/** A table as an older reader left it, which gave `misreading` for the column. One of its files is gone. */
async function loadedByOlderReader(misreading: string) {
  const settings = { keep_missing: true, columns: { code: { type: 'string' } } }
  const lake = await sourceFixture(settings, { 'a.csv': 'code\n007\n', 'gone.csv': 'code\n1\n' })
  await lake.run()
  lake.remove('gone.csv')
  const base = await lake.snapshot()
  const { files } = await lake.database.withConnection({}, async (connection) =>
    writeFiles(
      connection,
      base.directory,
      `SELECT * REPLACE (${misreading} AS code) FROM (${await scanSql(connection, base)})`,
    ),
  )
  const segments = base.files.flatMap(segmentsOf).map((segment) => ({ ...segment, reader: undefined }))
  const add = files.map((file) => withSegments(file, segments))
  await lake.delta.commit(base.directory, {
    base,
    operation: 'WRITE',
    add,
    remove: base.files,
    transactions: ownMarks(1, true),
  })
  return lake
}

it('reloads once where a file now reads differently, says why, and keeps the kept rows', async () => {
  const lake = await loadedByOlderReader("ltrim(code, '0')")
  expect((await lake.run()).summary).toBe(
    'Reloaded 1 file: this version of Tarn reads Files/a.csv differently. Kept 1 row of files that are gone',
  )
  expect(await lake.rows()).toEqual([['007'], ['1']])
  expect((await lake.run()).action).toBe('unchanged')
})

it('carries on where the files read as they did, even one that has grown, and leaves no file behind', async () => {
  const lake = await loadedByOlderReader('code')
  const before = lake.tableFiles().length
  lake.append('a.csv', '008\n')
  expect((await lake.run()).summary).toBe('Applied 1 grown file')
  expect(await lake.rows()).toEqual([['007'], ['008'], ['1']])
  expect(lake.tableFiles()).toHaveLength(before + 1)
})
