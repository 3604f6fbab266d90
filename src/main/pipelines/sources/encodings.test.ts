import { gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { sourceFixture, ticks } from './testing/source-fixture'

const clean = 'symbol,price\nCafé €,1.5\n"„Fuß“, Müller",2\nZ,3\n'
const twin = [
  ['Café €', '1.5'],
  ['„Fuß“, Müller', '2.0'],
  ['Z', '3.0'],
]
const lines = twin.map(([symbol, price]) => `${JSON.stringify({ symbol, price: Number(price) })}\n`).join('')
const filler = `symbol,price\n${'A,1\n'.repeat(80_000)}`
const western = (text: string) => iconv.encode(text, 'windows-1252')

describe('encodings, line endings and gzip', () => {
  it('gives the rows of the clean twin for every form, side by side in one source', async () => {
    const files = {
      'clean.csv': clean,
      'bom.csv': `\uFEFF${clean}`,
      'utf16le-bom.csv': iconv.encode(`\uFEFF${clean}`, 'utf-16le'),
      'utf16be-bom.csv': iconv.encode(`\uFEFF${clean}`, 'utf-16be'),
      'utf16le.csv': iconv.encode(clean, 'utf-16le'),
      'utf16be.csv': iconv.encode(clean, 'utf-16be'),
      'utf32.csv': iconv.encode(`\uFEFF${clean}`, 'utf-32le'),
      'western.csv': western(clean),
      'crlf.csv': clean.replaceAll('\n', '\r\n'),
      'cr.csv': clean.replaceAll('\n', '\r'),
      'mixed.csv': clean.replace('price\n', 'price\r\n').replace('1.5\n', '1.5\r'),
      'packed.csv.gz': gzipSync(clean),
      'misnamed.csv': gzipSync(clean),
      'members.csv.gz': Buffer.concat([gzipSync(clean.slice(0, 20)), gzipSync(clean.slice(20))]),
      'everything.csv.gz': gzipSync(iconv.encode(`\uFEFF${clean.replaceAll('\n', '\r')}`, 'utf-16le')),
      'lines.jsonl.gz': gzipSync(lines),
      'unnamed.gz': gzipSync(lines),
      'utf16.json': iconv.encode(`\uFEFF${lines}`, 'utf-16le'),
      'western.jsonl': western(lines.replaceAll('\n', '\r')),
    }
    const lake = await sourceFixture(ticks, files)
    expect((await lake.run()).warnings).toEqual([])
    expect(await lake.rows('_file_name, symbol, price')).toEqual(
      Object.keys(files)
        .sort()
        .flatMap((name) => twin.map((row) => [name, ...row])),
    )
  })

  it.each([
    ['Windows-1252', western(`${filler}Café,2\nB,3\n`)],
    ['Windows-1252 in a gzip', gzipSync(western(`${filler}Café,2\nB,3\n`))],
    ['a lone carriage return', `${filler}Café,2\rB,3\n`],
    ['a Windows line ending', `${filler}Café,2\r\nB,3\r\n`],
  ])('notices %s deep in a large file', async (_, content) => {
    const lake = await sourceFixture(ticks, { 'a.csv': content })
    await lake.run()
    expect((await lake.rows('symbol, price, _row_number')).slice(80_000)).toEqual([
      ['Café', '2.0', '80001'],
      ['B', '3.0', '80002'],
    ])
  })

  it('keeps a carriage return that is inside quotes', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv': 'symbol,price\n"A""\rB",1\rC,2\n' })
    await lake.run()
    expect(await lake.rows()).toEqual([
      ['A"\rB', '1.0'],
      ['C', '2.0'],
    ])
  })

  it.each([
    ['windows-1251', 'Москва'],
    ['windows-1250', 'Białystok'],
    ['shift_jis', 'トヨタ'],
    ['gbk', '北京市'],
    ['macintosh', 'Müller'],
  ] as const)('asks about %s, and reads it once it is set', async (encoding, symbol) => {
    const files = { 'a.csv': iconv.encode(`symbol,price\nA,1\n${symbol},2\n`, encoding) }
    expect(await (await sourceFixture(ticks, files)).failure()).toMatchObject({
      file: 'Files/a.csv',
      line: 3,
      question: { source: 'bronze', setting: 'encoding' },
    })
    const lake = await sourceFixture({ ...ticks, encoding }, files)
    await lake.run()
    expect(await lake.rows('symbol')).toEqual([['A'], [symbol]])
  })

  it.each([
    ['mix encodings', {}, Buffer.concat([Buffer.from(`${filler}Café,2\n`), western('Café,3\n')])],
    ['not utf-8', { encoding: 'UTF8' }, western(`${filler}Café,3\n`)],
    ['does not know the encoding', { encoding: 'klingon' }, clean],
    ['cut short', {}, gzipSync(filler).subarray(0, -20)],
    ['not text', {}, Buffer.alloc(100)],
  ])('refuses by name: %s', async (cause, settings, content) => {
    const lake = await sourceFixture({ ...ticks, ...settings }, { 'a.csv': content })
    expect(await lake.failure()).toMatchObject({
      file: 'Files/a.csv',
      message: expect.stringContaining(cause),
    })
  })

  it('names the raw file and its line for a rejected row', async () => {
    const lake = await sourceFixture(ticks, { 'a.csv.gz': gzipSync(western(`${clean}É,x\n`)) })
    await lake.run()
    expect(await lake.query('SELECT file, line, text FROM rejected')).toEqual([
      ['Files/a.csv.gz', '5', 'É,x'],
    ])
  })

  it.each(['windows-1252', 'utf-16le'] as const)('follows a file in %s as it grows', async (encoding) => {
    const lake = await sourceFixture(ticks)
    let text = 'symbol,price\n'
    for (const symbol of ['A', 'Café', 'Müller']) {
      text += `${symbol},1\n`
      lake.write({ 'a.csv': iconv.encode(text, encoding) })
      await lake.run()
    }
    expect(await lake.rows('symbol, _row_number')).toEqual([
      ['A', '1'],
      ['Café', '2'],
      ['Müller', '3'],
    ])
  })
})
