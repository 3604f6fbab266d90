import { describe, expect, it } from 'vitest'
import { valueFromName } from '@shared/pipeline/value-from-name'
import { sourceFixture } from './testing/source-fixture'

describe('settings for some files', () => {
  it('give each file its own header, value and notation, and name those that took a default', async () => {
    const lake = await sourceFixture(
      {
        columns: { symbol: { type: 'string', from_name: '{value}_trades' }, price: { type: 'double' } },
        for_files: [
          { files: 'Files/a.csv', columns: { symbol: { header: 'id' } } },
          { files: 'Files/german', decimal: 'comma', columns: { symbol: { default: 'SAP' } } },
        ],
      },
      {
        'a.csv': 'id,price\nAMD,1.250\n',
        'german/b.csv': 'id;price\n7;1.250\n',
        'XRP_trades.csv': 'id,price\n8,2\n',
        'mixed_trades.csv': 'symbol,price\nBTC,3\n',
      },
    )
    expect((await lake.run()).warnings.sort()).toEqual([
      'Files/XRP_trades.csv has no symbol, so every row there takes the default "XRP".',
      'Files/german/b.csv has no symbol, so every row there takes the default "SAP".',
    ])
    expect(await lake.rows()).toEqual([
      ['XRP', '2.0'],
      ['AMD', '1.25'],
      ['SAP', '1250.0'],
      ['BTC', '3.0'],
    ])
    lake.write({ 'other.csv': 'id,price\n9,4\n' })
    expect(await lake.failure()).toMatchObject({ code: 'missing-column', file: 'Files/other.csv' })
  })

  it('warn where an alias comes before the value that a file is given, but not before the general default', async () => {
    const lake = await sourceFixture(
      {
        columns: { symbol: { type: 'string', aliases: ['id'], default: 'OTHER' } },
        for_files: [{ files: '**/*_trades.csv', columns: { symbol: { from_name: '{value}_*' } } }],
      },
      {
        'nasdaq.csv': 'id,n\nAMD,1\n',
        'XRP_trades.csv': 'id,n\n90001,2\n',
        'BTC_trades.csv': 'symbol,n\nBTC,3\n',
      },
    )
    expect((await lake.run()).warnings).toEqual([
      expect.stringContaining('Files/XRP_trades.csv has id, which was read for symbol in place of the "XRP"'),
    ])
  })

  it.each([
    ['{value}', 'Files/BRK.B.csv.gz', 'BRK.B'],
    ['{value}_*', 'Files/a_b/XRP_ETH-trades.parquet', 'XRP'],
    ['ticks (*) {value}.csv', 'Files/Ticks (2024) AMD.csv', 'AMD'],
    ['{value}_*', 'Files/a_b/plain.csv', undefined],
  ])('read %s in %s', (pattern, file, value) => {
    expect(valueFromName(pattern, file)).toBe(value)
  })
})

it("says which was used of a column's name and its alias, and takes the other when told to", async () => {
  const lake = await sourceFixture(
    { columns: { price: { type: 'double', aliases: ['Open'] } } },
    { 'a.csv': 'Price,Open\n2,1\n' },
  )
  expect((await lake.run()).warnings).toEqual([
    expect.stringContaining('Price was used for price, and Open was not.'),
  ])
  lake.source.spec.columns.price!.header = 'Open'
  expect((await lake.run()).warnings).toEqual([])
  expect(await lake.rows()).toEqual([['1.0']])
})

it('joins a date to its time of day, however that is written', async () => {
  const cases = [
    ['15/03/2024', '21.00.00', '2024-03-15 21:00:00'],
    ['2024-03-15', '9:30 PM', '2024-03-15 21:30:00'],
    ['2024-03-15 00:00:00', '09:30:05.25', '2024-03-15 09:30:05.25'],
    ['2024-03-15', '09:30:00+02:00', '2024-03-15 07:30:00'],
    ['2024-03-15', '09:30-05:00', '2024-03-15 14:30:00'],
    ['2024-03-15', '7', '2024-03-15 07:00:00'],
    ['20240315', '930', '2024-03-15 09:30:00'],
    ['2024-03-15', '093005', '2024-03-15 09:30:05'],
    ['2024-03-15 10:00', '5', '2024-03-15 10:00:00'],
    ['2024-03-15', '2024-03-15 11:00', '2024-03-15 11:00:00'],
  ]
  const lake = await sourceFixture(
    { columns: { at: { type: 'timestamp', aliases: ['time', 'date'], time_of_day: 'time' } } },
    {
      'a.csv': `Date;Time\n${cases.map(([date, time]) => `${date};${time}\n`).join('')}2024-03-15;noon\n2024-03-15;25\n`,
      'b.jsonl': '{"date":"2024-03-15","time":"12:00"}\n'.repeat(1000),
    },
  )
  expect((await lake.run()).rowsRejected).toBe(2)
  expect((await lake.rows()).flat()).toEqual([
    ...cases.map(([, , joined]) => joined),
    ...Array<string>(1000).fill('2024-03-15 12:00:00'),
  ])
})
