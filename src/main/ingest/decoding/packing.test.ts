import { gzipSync, zstdCompressSync, constants } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { sourceFixture, ticks } from '../../pipelines/sources/testing/source-fixture'
import { openLakehouse } from '../../testing/lakehouse'
import { workbook } from '../../testing/workbook'

const CSV = 'symbol,price\nA,1.5\nB,2\n'
const ROWS = [
  ['A', '1.5'],
  ['B', '2.0'],
]
const zip = (members: Record<string, string | Uint8Array>, level: 0 | 6 = 6) =>
  zipSync(
    Object.fromEntries(
      Object.entries(members).map(([name, data]) => [name, typeof data === 'string' ? strToU8(data) : data]),
    ),
    { level },
  )
const zstd = (text: string) => zstdCompressSync(text, { params: { [constants.ZSTD_c_checksumFlag]: 1 } })

describe('zip archives and zstd', () => {
  it('gives the rows of the file inside, whatever its format', async () => {
    const book = workbook({
      Data: [
        ['symbol', 'price'],
        ['A', 1.5],
        ['B', 2],
      ],
    })
    const files = {
      'a.csv.zst': zstd(CSV),
      'b.zip': zip({ 'export/b.csv': CSV, 'README.txt': 'Notes', '__MACOSX/export/._b.csv': 'x' }),
      'c.zip': zip({ 'c.jsonl': '{"symbol":"A","price":1.5}\n{"symbol":"B","price":2}\n' }),
      'd.zip': zip({ 'd.xlsx': book }),
      'e.zip': zip({ 'e.txt': CSV }, 0),
      'frames.csv.zst': Buffer.concat([
        Buffer.from('502a4d180100000000', 'hex'),
        zstd(CSV.slice(0, 15)),
        zstd(CSV.slice(15)),
      ]),
      'misnamed.csv': zstd(CSV),
    }
    const lake = await sourceFixture(ticks, files)
    expect((await lake.run()).warnings).toEqual([])
    expect(await lake.rows('_file_name, symbol, price')).toEqual(
      Object.keys(files).flatMap((name) => ROWS.map((row) => [name, ...row])),
    )
  })

  it('unpacks a zstd file of many blocks and frames whole', async () => {
    const lines = Array.from({ length: 60_000 }, (_, index) => `S${(index * 7919) % 10_007},${index}\n`)
    const frames = [
      lines.slice(0, 40_000),
      ...lines.slice(40_000, 40_500).map((line) => [line]),
      lines.slice(40_500),
    ]
    const lake = await sourceFixture(ticks, {
      'a.csv.zst': Buffer.concat([['symbol,price\n'], ...frames].map((frame) => zstd(frame.join('')))),
    })
    await lake.run()
    expect(await lake.query('SELECT count(*), sum(price)::BIGINT FROM bronze')).toEqual([
      ['60000', String((59_999 * 60_000) / 2)],
    ])
  })

  it('asks which file of an archive to read, and takes a pattern', async () => {
    const files = { 'a.zip': zip({ 'API_2024.csv': CSV, 'Metadata.csv': 'note\nx\n' }) }
    const choices = [{ value: 'API_2024.csv' }, { value: 'Metadata.csv' }]
    for (const member of [undefined, 'other.csv'])
      expect(await (await sourceFixture({ ...ticks, member }, files)).failure()).toMatchObject({
        question: { setting: 'member', choices },
      })
    const lake = await sourceFixture({ ...ticks, member: 'API_*.csv' }, files)
    await lake.run()
    expect(await lake.rows()).toEqual(ROWS)
  })

  it('does not read an archive twice where it lies beside its content', async () => {
    const files = {
      'a.csv': CSV,
      'a.zip': zip({ 'a.csv': CSV }),
      'a.csv.zst': zstd(CSV),
      'a.geojson': '{"x":1}',
    }
    const lake = await sourceFixture(ticks, files)
    expect((await lake.run()).warnings).toContain('Passed over Files/a.zip: it is there unpacked too.')
    expect(await lake.rows()).toEqual(ROWS)

    const browsed = await openLakehouse({ ...files, 'other.zip': zip({ 'b.csv': CSV }) })
    expect(await browsed.tuples('SELECT (SELECT count(*) FROM a) AS a, count(*) FROM other')).toEqual([
      [2, 2],
    ])
  })

  it("reads the archives of earlier days, though today's file has the name of their content", async () => {
    const lake = await sourceFixture(ticks, {
      '2024-01-01/a.zip': zip({ 'a.csv': 'symbol,price\nA,1.5\n' }),
      '2024-01-02/a.csv.zst': zstd('symbol,price\nB,2\n'),
      '2024-01-03/a.csv': 'symbol,price\nC,3\n',
      'downloads/a.zip': zip({ 'a.csv': 'symbol,price\nC,3\n' }),
    })
    expect((await lake.run()).warnings).toEqual([
      'Passed over Files/downloads/a.zip: it is there unpacked too.',
    ])
    expect(await lake.rows()).toEqual([...ROWS, ['C', '3.0']])
  })

  function overstated() {
    const archive = Buffer.from(zip({ 'a.csv': CSV }))
    // The unpacked size stands 22 bytes before an entry's name in the zip's directory.
    archive.writeUInt32LE(2 ** 31, archive.lastIndexOf('a.csv') - 22)
    return archive
  }
  const flipped = () =>
    Buffer.from(
      Buffer.from(zip({ 'a.csv': CSV }, 0))
        .toString('latin1')
        .replace('1.5', '7.5'),
      'latin1',
    )

  it.each([
    ['a.zip', 'unpacks to more than 256 MB', overstated],
    ['a.zip', 'zip file is damaged', flipped],
    ['a.zip', 'zip file is damaged', () => zip({ 'a.csv': CSV }).subarray(0, -9)],
    ['a.zip', 'holds no data file', () => zip({ 'a.png': 'x' })],
    ['a.zip', 'compressed twice', () => zip({ 'a.csv.gz': gzipSync(CSV) })],
    ['a.csv.zst', 'zstd file is damaged', () => zstd(CSV).subarray(0, -6)],
    // So short a text is stored as it is, and only the checksum shows that its last digit has changed.
    [
      'a.csv.zst',
      'zstd file is damaged',
      () => Buffer.concat([zstd(CSV), zstd('ZED,17\n').fill('8', 14, 15)]),
    ],
    [
      'a.csv.zst',
      'more than 128 MB of memory',
      () => Buffer.from('28b52ffd00900900004100000000000000000000', 'hex'),
    ],
    [
      'a.csv.zst',
      'unpacks to more than 256 MB',
      () => Buffer.concat([zstd(CSV), ...Array<Buffer>(300).fill(zstd(`${'x'.repeat(2 ** 20)}\n`))]),
    ],
  ])('refuses %s by name: %s', async (name, cause, content) => {
    expect(await (await sourceFixture(ticks, { [name]: content() })).failure()).toMatchObject({
      file: `Files/${name}`,
      message: expect.stringContaining(cause),
    })
  })
})
