import { describe, expect, it } from 'vitest'
import { sourceFixture, ticks } from './testing/source-fixture'

const records = [
  { symbol: 'A}{', price: 1.5 },
  { symbol: 'B', price: 2 },
]
const pretty = (value: unknown) => JSON.stringify(value, null, 2)

describe('shapes of JSON', () => {
  it.each([ticks, { extra_columns: true }])('gives the same rows for each (%#)', async (settings) => {
    const files = {
      'array.json': pretty(records),
      'array.jsonl': JSON.stringify(records),
      'arrays.json': records.map((record) => JSON.stringify([record])).join('\n'),
      'glued.json': records.map((record) => JSON.stringify(record)).join(''),
      'lines.json': records.map((record) => JSON.stringify(record)).join('\n'),
      'printed-bom.json': `\uFEFF${records.map(pretty).join('\r\n')}`,
      'printed.json': records.map(pretty).join('\n'),
      'printed.jsonl': records.map(pretty).join('\n'),
      'wrapped-line.json': `${JSON.stringify({ count: 2, data: records })}\n`,
      'wrapped.json': pretty({ meta: { tags: ['x'] }, 'the/rows': records }),
    }
    const lake = await sourceFixture(settings, files)
    await lake.run()
    expect(await lake.rows('_file_name, symbol, price')).toEqual(
      Object.keys(files).flatMap((name) => [
        [name, 'A}{', '1.5'],
        [name, 'B', '2.0'],
      ]),
    )
  })

  it('finds a path in the rows that have it, where others hold another kind of value there', async () => {
    const rows = [{ id: 1, main: 'none' }, { id: 2, main: { temp: 3.5 } }, { id: 3, main: [] }, { id: '4' }]
    const lake = await sourceFixture(
      { columns: { id: { type: 'long' }, temp: { type: 'double', aliases: ['main.temp'] } } },
      { 'a.json': JSON.stringify(rows) },
    )
    await lake.run()
    expect(await lake.rows('id, temp')).toEqual([
      ['1', null],
      ['2', '3.5'],
      ['3', null],
      ['4', null],
    ])
  })

  it('keeps as one row a record that merely has a list', async () => {
    const report = pretty({ id: 7, name: 'Oslo', main: { temp: 3, humidity: 80 }, weather: [{ id: 1 }] })
    const browsed = await sourceFixture({ extra_columns: true }, { 'a.json': report })
    await browsed.run()
    expect(await browsed.rows('id, name')).toEqual([['7', 'Oslo']])

    const declared = await sourceFixture(
      { columns: { id: { type: 'long' } } },
      { 'a.json': pretty({ id: 7, records }) },
    )
    await declared.run()
    expect(await declared.rows()).toEqual([['7']])
  })

  it('refuses printed objects of which the last is cut short', async () => {
    const lake = await sourceFixture(ticks, { 'a.json': records.map(pretty).join('\n').slice(0, -3) })
    expect(await lake.failure()).toMatchObject({
      file: 'Files/a.json',
      message: 'The file is not valid JSON.',
    })
  })
})
