import { cpSync, readFileSync, renameSync } from 'node:fs'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { DeltaStore } from '../../delta/delta-store'
import { literal } from '../../duckdb/quote'
import * as rawFile from '../../ingest/files/raw-file'
import { openDatabase, temporaryFolder } from '../../testing/fixtures'
import { workbook } from '../../testing/workbook'
import { mergedLedgerTags, readLedger, segmentsOf } from './ledger'
import { sourceFixture, ticks } from './testing/source-fixture'
import { LONGEST_WAIT_MS, QUIET_MS, STALLED_MS } from './waiting-files'

const csv = (...rows: string[]) => ['symbol,price', ...rows, ''].join('\n')
const manyRows = (count: number) =>
  csv() + Array.from({ length: count }, (_, row) => `S${row},${row}\n`).join('')

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

/** The clock stands still before every write, so a file is quiet only once `after` has let time pass. */
async function stream(...settings: Parameters<typeof sourceFixture>) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2020, 0) })
  const lake = await sourceFixture(...settings)
  const poll = () => lake.run({ streaming: true })
  const after = (ms: number) => {
    vi.setSystemTime(Date.now() + ms)
    return poll()
  }
  return { ...lake, poll, after, prices: async () => (await lake.rows('price')).flat().map(Number) }
}

async function bytesRead(work: () => Promise<unknown>) {
  let bytes = 0
  const { withBytes } = rawFile
  const spy = vi.spyOn(rawFile, 'withBytes').mockImplementation((file, use) =>
    withBytes(file, (read) =>
      use((start, end) => {
        bytes += end - start
        return read(start, end)
      }),
    ),
  )
  await work()
  spy.mockRestore()
  return bytes
}

describe('a file that changes while it is read', () => {
  async function changing(
    content: string,
    change: (lake: Awaited<ReturnType<typeof sourceFixture>>) => void,
  ) {
    const lake = await sourceFixture(ticks, { 'a.csv': content })
    const connect = lake.database.withConnection.bind(lake.database)
    vi.spyOn(lake.database, 'withConnection').mockImplementation((options, work) => {
      change(lake)
      return connect(options, work)
    })
    return lake
  }

  it.each([2, 9000])('loads the %i rows that were listed, if it is only appended to', async (count) => {
    const lake = await changing(manyRows(count), ({ append }) => append('a.csv', 'B,2\nB,x\n'))
    expect(await lake.run()).toMatchObject({ rowsIn: count, rowsOut: count })
    expect(await lake.rows()).toHaveLength(count)
    expect(lake.tableFiles()).toHaveLength(1)
  })

  it.each([csv('B,2', 'C,3'), csv('B,2'), csv(), null])(
    'fails with no commit if it becomes %j',
    async (text) => {
      const lake = await changing(csv('A,1'), ({ write, remove }) =>
        text ? write({ 'a.csv': text }) : remove('a.csv'),
      )
      expect(await lake.failure()).toMatchObject({
        file: 'Files/a.csv',
        message: expect.stringContaining('changed'),
      })
      expect(await lake.snapshot()).toBeNull()
    },
  )
})

describe('a stream', () => {
  it('loads an unfinished line once it is quiet, and replaces only that line if it grows', async () => {
    const lake = await stream(ticks, { 'a.csv': `${csv('A,1')}B,2` })
    expect(await lake.poll()).toMatchObject({ rowsOut: 1, lookAgainInMs: QUIET_MS })
    expect(await lake.after(QUIET_MS)).toMatchObject({ rowsOut: 1, lookAgainInMs: undefined })
    lake.append('a.csv', '5')
    await lake.poll()
    expect(await lake.prices()).toEqual([1])
    lake.append('a.csv', '0\nC,3\n')
    expect(await lake.poll()).toMatchObject({ rowsIn: 2 })
    expect(await lake.prices()).toEqual([1, 250, 3])
  })

  it('waits at an open quote, but not for ever at a stray one', async () => {
    const lake = await stream(ticks, { 'a.csv': csv('A,1', '"B') })
    expect(await lake.poll()).toMatchObject({ rowsIn: 1, rowsRejected: 0 })
    lake.append('a.csv', `b",2\n"stray,0\n${'C,3\n'.repeat(100)}`)
    expect(await lake.poll()).toMatchObject({ rowsOut: 101, rowsRejected: 1 })
    lake.append('a.csv', 'D,4\n')
    expect(await lake.poll()).toMatchObject({ rowsIn: 1 })
    lake.append('a.csv', 'closed after all",5\n')
    await lake.poll()
    expect(await lake.prices()).toEqual([1, 2, 5])
  })

  it.each(['b.json', 'b.csv.gz', 'b.xlsx', 'b.parquet', 'b.csv'])('waits for a copy of %s', async (name) => {
    const lake = await stream(ticks, { 'a.csv': csv('A,1') })
    const parquet = path.join(lake.root, 'b.parquet')
    await lake.database.withConnection({}, (connection) =>
      connection.run(`COPY (SELECT 'B' AS symbol, 2 AS price) TO ${literal(parquet)}`),
    )
    const bytes = Buffer.from(
      {
        'b.json': '[\n{"symbol": "B",\n"price": 2}\n]',
        'b.csv.gz': gzipSync(csv('B,2')),
        'b.xlsx': workbook({
          Sheet: [
            ['symbol', 'price'],
            ['B', 2],
          ],
        }),
        'b.parquet': readFileSync(parquet),
        'b.csv': Buffer.from(`\uFEFF${csv('B,2')}`, 'utf16le'),
      }[name]!,
    )
    for (const length of [0, 1, 3, bytes.length >> 1, bytes.length - 1]) {
      lake.write({ [name]: bytes.subarray(0, length) })
      expect(await lake.poll()).toMatchObject({ warnings: [], lookAgainInMs: expect.any(Number) })
      expect(await lake.prices()).toEqual([1])
    }
    lake.write({ [name]: bytes })
    await lake.poll()
    expect(await lake.prices()).toEqual([1, 2])
  })

  it('names a file that stays broken', async () => {
    const lake = await stream(ticks, { 'a.json': '[{"symbol": ' })
    expect(await lake.poll()).toMatchObject({ lookAgainInMs: STALLED_MS })
    await expect(lake.after(STALLED_MS)).rejects.toMatchObject({ details: { file: 'Files/a.json' } })
  })

  it('waits for a line that settles the date order and the decimal mark, and asks if none comes', async () => {
    const start = 'day;price\n01/02/2024;1,234\n'
    const lake = await stream(
      { columns: { day: { type: 'date' }, price: { type: 'double' } } },
      { 'a.csv': start },
    )
    await lake.poll()
    expect(await lake.rows()).toEqual([])
    lake.append('a.csv', '13/02/2024;0,5\n')
    lake.write({ 'b.csv': start })
    await lake.poll()
    expect(await lake.rows()).toEqual([
      ['2024-02-01', '1.234'],
      ['2024-02-13', '0.5'],
    ])
    lake.append('b.csv', '02/02/2024;1\n')
    await expect(lake.after(LONGEST_WAIT_MS)).rejects.toThrow('more than one way')
  })

  it('corrects plain rows when a later line shows a decimal comma', async () => {
    const lake = await stream(ticks, { 'a.csv': 'symbol;price\nA;1.234\n' })
    await lake.poll()
    lake.append('a.csv', 'B;0,5\n')
    await lake.poll()
    expect(await lake.prices()).toEqual([1234, 0.5])
  })

  it('moves the rows of a rotated file to its new name', async () => {
    const lake = await stream(ticks, { 'a.csv': csv('A,1', 'B,2') })
    await lake.poll()
    renameSync(path.join(lake.root, 'Files/a.csv'), path.join(lake.root, 'Files/a.1.csv'))
    lake.write({ 'a.csv': 'symb' })
    expect((await lake.poll()).warnings).toContainEqual(
      expect.stringContaining('in place of its 2 earlier rows'),
    )
    expect(await lake.prices()).toEqual([1, 2])
    lake.append('a.csv', 'ol,price\nC,3\n')
    await lake.poll()
    expect((await lake.rows('_file_name')).flat()).toEqual(['a.1.csv', 'a.1.csv', 'a.csv'])
  })

  it('reads only the ends of a large file, and leaves an edit between them to any other run', async () => {
    const text = manyRows(300_000)
    const lake = await stream(ticks, { 'a.csv': text })
    await lake.poll()
    lake.append('a.csv', 'A,1\n')
    await lake.poll()
    lake.write({ 'a.csv': `${text.replace('S150000,', 'EDITED!,')}A,1\nC,3\n` })
    expect(await bytesRead(lake.poll)).toBeLessThan(text.length / 3)
    lake.append('a.csv', 'B,x\n')
    await lake.poll()
    expect(await lake.query('SELECT line FROM rejected')).toEqual([['300004']])
    expect((await lake.poll()).action).toBe('unchanged')
    const { files } = await lake.snapshot()
    expect(segmentsOf({ ...files[0]!, tags: mergedLedgerTags(files) })).toMatchObject([
      { start: 0, end: text.length + 12, rows: 300_002, rejected: 1, rejects: [expect.any(String)] },
    ])
    expect(await lake.run({ streaming: true, delta: new DeltaStore(lake.database) })).toMatchObject({
      rowsOut: 300_002,
    })
    expect(await lake.query(`SELECT price FROM bronze WHERE symbol = 'EDITED!'`)).toEqual([['150000.0']])
  })

  it('holds exactly the complete rows, wherever the writer pauses', async () => {
    const symbol = fc.constantFrom('A', 'é€', 'a,b', 'say "hi"', 'two\nlines')
    const property = fc.asyncProperty(
      fc.array(symbol, { minLength: 10, maxLength: 10 }),
      fc.infiniteStream(fc.integer({ min: 1, max: 45 })),
      fc.constantFrom('\n', '\r\n'),
      async (symbols, lengths, newline) => {
        const rows = symbols.map((name, index) => [name, `${1000 + index}.0`])
        const quoted = (name: string) => (/[",\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)
        const writers = [
          {
            name: 'a.csv',
            pace: 1,
            header: `symbol,price${newline}`,
            lines: rows.map(([name, price]) => `${quoted(name!)},${price}${newline}`),
          },
          {
            name: 'b.jsonl',
            pace: 2,
            header: '',
            lines: rows.map(([symbol, price]) => JSON.stringify({ symbol, price }) + newline),
          },
        ].map((writer) => ({ ...writer, bytes: Buffer.from(writer.header + writer.lines.join('')), at: 0 }))
        const lake = await stream(ticks, { 'a.csv': '' })
        let parsed = 0
        while (writers.some(({ at, bytes }) => at < bytes.length)) {
          for (const writer of writers) {
            lake.append(
              writer.name,
              writer.bytes.subarray(writer.at, (writer.at += lengths.next().value * writer.pace)),
            )
          }
          parsed += (await lake.poll()).rowsIn ?? 0
          const complete = writers.flatMap(({ header, lines, at }) =>
            rows.filter((_, row) => Buffer.byteLength(header + lines.slice(0, row + 1).join('')) <= at),
          )
          expect(await lake.rows()).toEqual(complete)
        }
        expect(parsed).toBe(20)
        expect(await lake.query('FROM rejected')).toEqual([])
      },
    )
    await fc.assert(property, { seed: 7, numRuns: 6, endOnFailure: true })
  })
})

it('carries on in a copied lakehouse, and compares its files only once', async () => {
  const lake = await sourceFixture(ticks, { 'a.csv': manyRows(50_000) })
  await lake.run()
  const root = temporaryFolder()
  cpSync(lake.root, root, { recursive: true })
  const database = await openDatabase(root)
  const runAnew = () => lake.run({ database, delta: new DeltaStore(database) })
  const unchanged = async () => expect(await runAnew()).toMatchObject({ action: 'unchanged', version: 0 })
  expect(await bytesRead(unchanged)).toBeGreaterThan(0)
  expect(await bytesRead(unchanged)).toBe(0)
  lake.append(path.relative(path.join(lake.root, 'Files'), path.join(root, 'Files/a.csv')), 'A,1\n')
  expect(await runAnew()).toMatchObject({ action: 'incremental', rowsIn: 1 })
  const ledger = readLedger(await new DeltaStore(database).latest(path.join(root, 'Tables/bronze')))
  expect(ledger.get('Files/a.csv')?.map(({ rows }) => rows)).toEqual([50_000, 1])
})
