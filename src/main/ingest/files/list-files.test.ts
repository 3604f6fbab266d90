import path from 'node:path'
import { symlinkSync } from 'node:fs'
import { expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { listFiles, searchFiles } from './list-files'

const folderOf = (...names: string[]) => temporaryFolder(Object.fromEntries(names.map((name) => [name, ''])))
const list = async (root: string, ...globs: string[]) =>
  (await listFiles(root, globs)).map((file) => file.path)

it("lists data files in byte order, without hidden files or Tarn's own folders", async () => {
  const data = ['B.csv', 'a.csv', 'a/b.json', 'Ｚ.csv', '😀.csv']
  const root = folderOf(
    ...data,
    '.a.csv',
    '~$a.xlsx',
    'a/_SUCCESS',
    'README.md',
    'Tables/t/a.parquet',
    'pipelines/p/a.csv',
  )
  expect(await list(root, '**')).toEqual(data)
  expect(await list(root, 'Tables/**')).toEqual([])
})

it('takes a pattern, a folder or a file by name, each file once', async () => {
  const root = folderOf('raw/hour.txt', 'raw/old/hour.csv', 'raw/day.csv', 'x [1] (copy)/a.csv')
  expect(await list(root, 'raw/**/hour*', 'raw/old/')).toEqual(['raw/hour.txt', 'raw/old/hour.csv'])
  expect(await list(root, 'x [1] (copy)/a.csv')).toEqual(['x [1] (copy)/a.csv'])
})

it('never leaves the root, by a glob or by a link', async () => {
  const root = folderOf('raw/a.csv')
  symlinkSync(folderOf('b.csv'), path.join(root, 'raw/out'), 'junction')
  symlinkSync(path.join(root, 'raw'), path.join(root, 'raw/loop'), 'junction')
  expect(await searchFiles(root, ['raw/**'])).toMatchObject({
    files: [{ path: 'raw/a.csv' }],
    passedOver: [{ path: 'raw/out', reason: 'it leads outside the open folder' }],
  })
  await expect(list(root, '../**')).rejects.toThrow('outside the open folder')
})
