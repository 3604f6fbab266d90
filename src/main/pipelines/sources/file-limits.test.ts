import { truncateSync } from 'node:fs'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { workbook } from '../../testing/workbook'
import { sourceFixture, ticks } from './testing/source-fixture'

const MB = 2 ** 20
const nested = (depth: number) =>
  `{"symbol":"A","price":1,"x":${'[[],'.repeat(depth - 2)}[]${']'.repeat(depth - 2)}}\n`
const members = (text: string, count: number) =>
  Buffer.concat([gzipSync('symbol,price\nA,1\n'), ...Array<Buffer>(count).fill(gzipSync(text))])
const names = Array.from({ length: 5001 }, (_, index) => `c${index}`)

function overstated() {
  const book = workbook({ Data: [['symbol']] })
  // The unpacked size stands 22 bytes before an entry's name in the zip's directory.
  book.writeUInt32LE(2 ** 31, book.lastIndexOf('xl/worksheets/sheet0.xml') - 22)
  return book
}

describe('limits on a raw file', () => {
  it.each([
    ['a.csv', '5,000 columns', () => `${names.join()}\n${names.map(() => 1).join()}\n`],
    ['a.json', '5,000 columns', () => JSON.stringify(Object.fromEntries(names.map((name) => [name, 1])))],
    ['a.json', '200 levels', () => `[${nested(100_000)}]`],
    ['a.csv.gz', 'longer than 64 MB', () => members('x'.repeat(MB), 70)],
    ['a.csv.gz', 'unpacks to more than 256 MB', () => members(`${'x'.repeat(MB)}\n`, 300)],
    ['a.xlsx', 'unpacks to more than 256 MB', overstated],
  ])('refuses %s: %s', async (name, cause, content) => {
    const lake = await sourceFixture(ticks, { [name]: content() })
    expect(await lake.failure()).toMatchObject({
      file: `Files/${name}`,
      message: expect.stringContaining(cause),
    })
  })

  it('refuses a huge JSON document without reading it', async () => {
    const lake = await sourceFixture(ticks, { 'a.json': `[${'{"price":1},'.repeat(30_000)}` })
    truncateSync(path.join(lake.root, 'Files', 'a.json'), 513 * MB)
    expect((await lake.failure())?.message).toContain('larger than 512 MB')
  })

  it('takes JSON at the limit of nesting, and rejects a line one level past it', async () => {
    const brackets = `{"symbol":"\\"${'['.repeat(300)}","price":1}\n`
    const lake = await sourceFixture(ticks, { 'a.jsonl': nested(200) + nested(201) + brackets })
    await lake.run()
    expect(await lake.query('SELECT line, reason FROM rejected')).toEqual([
      ['2', 'The JSON is nested more than 200 levels deep.'],
    ])
  })
})
