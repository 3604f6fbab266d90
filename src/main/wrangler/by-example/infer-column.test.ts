import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { identifier, literal } from '../../duckdb/quote'
import { openDatabase } from '../../testing/fixtures'
import { inferColumn } from './infer-column'

/** Each row is its source values and then the wanted one. The first `shown` rows are the examples. */
async function inferrer() {
  const database = await openDatabase()
  return (rows: string[][], shown: number, type = 'VARCHAR') =>
    database.withConnection({}, async (connection) => {
      const inputs = rows.map((row) => row.slice(0, -1))
      const names = inputs[0]!.map((_, index) => identifier(`it's "col" ${index}`))
      const values = [...inputs, names.map(() => null)].map(
        (row) => `(${row.map((value) => `CAST(${literal(value)} AS ${type})`).join()})`,
      )
      const select = `FROM (VALUES ${values.join()}) t(${names.join()})`
      const examples = rows.slice(0, shown).map((row, at) => ({ inputs: inputs[at]!, output: row.at(-1)! }))
      const inference = await inferColumn(connection, select, await connection.columns(select), examples)
      const best = inference.candidates[0]
      const results =
        best && (await connection.tuples(`SELECT CAST(${best.expression} AS VARCHAR) ${select}`))
      return { ...inference, best, results: results?.flat() }
    })
}

const times = ['2023-11-28 02:59:00', '2024-02-09 17:05:31', '2021-07-04 00:00:07']
const names = ['Ada Lovelace', 'Grace Hopper', 'Émilie Châtelet']
const mails = ['ada.lovelace@example.org', 'alan.turing@mail.example.com', 'jo.li@example.net']
const paths = ['/data/raw/a.csv', '/srv/in/2024/sales.v2.json', '/x/notes.txt']
const phones = ['(415) 555-0132', '(020) 555-0199', '(212) 555-0100']
const codes = ['INV-0042-EU', 'PO-1300-US', 'RET-0007-APAC']
const prices = ['3.14159', '27.5061', '-8.777']

// What, source values (columns split by |), wanted values, examples shown, result type, source type.
// prettier-ignore
const cases: [string, string[], string[], number, string?, string?][] = [
  ...['TIMESTAMP', 'VARCHAR'].flatMap((type): typeof cases => [
    [`the date of a ${type}`, times, ['2023-11-28', '2024-02-09', '2021-07-04'], 1, 'DATE', type],
    [`the hour of a ${type}`, times, ['2', '17', '0'], 1, 'INTEGER', type],
    [`the minute of a ${type}`, times, ['59', '5', '0'], 1, 'INTEGER', type],
    [`a format of a ${type}`, times, ['28/11/2023', '09/02/2024', '04/07/2021'], 1, 'VARCHAR', type],
    [`the month name of a ${type}`, times, ['Nov 2023', 'Feb 2024', 'Jul 2021'], 1, 'VARCHAR', type],
  ]),
  ['a weekday', times, ['Tuesday', 'Friday', 'Sunday'], 1, 'VARCHAR', 'TIMESTAMP'],
  ['a quarter', times, ['2023-Q4', '2024-Q1', '2021-Q3'], 1, 'VARCHAR', 'TIMESTAMP'],
  ['a 12-hour clock', times, ['2:59 AM', '5:05 PM', '12:00 AM'], 2, 'VARCHAR', 'TIMESTAMP'],
  ['a whole hour', times, ['2023-11-28 02:00:00', '2024-02-09 17:00:00', '2021-07-04 00:00:00'], 1, 'TIMESTAMP', 'TIMESTAMP'],
  ['a day-first date', ['28/11/2023', '1/2/2024'], ['2023-11-28', '2024-02-01'], 1, 'DATE'],
  ['a date in an integer', ['20231128', '20240201'], ['2023-11-28', '2024-02-01'], 1, 'DATE', 'INTEGER'],
  ['a surname', names, ['Lovelace', 'Hopper', 'Châtelet'], 1],
  ['initials', names, ['A.L.', 'G.H.', 'É.C.'], 1],
  ['a name reversed', names, ['LOVELACE, Ada', 'HOPPER, Grace', 'CHÂTELET, Émilie'], 1],
  ['an address from two columns', ['Ada|Lovelace', 'Grace|Hopper', 'Jo|Li'], ['alovelace@example.org', 'ghopper@example.org', 'jli@example.org'], 2],
  ['a domain', mails, ['example.org', 'mail.example.com', 'example.net'], 1],
  ['a name from an address', mails, ['Ada Lovelace', 'Alan Turing', 'Jo Li'], 2],
  ['a file name', paths, ['a.csv', 'sales.v2.json', 'notes.txt'], 1],
  ['an extension', paths, ['csv', 'json', 'txt'], 1],
  ['a folder', paths, ['/data/raw', '/srv/in/2024', '/x'], 1],
  ['a Windows folder', ['C:\\in\\a.csv', 'D:\\x\\y\\b.csv'], ['C:\\in', 'D:\\x\\y'], 1],
  ['the digits of a phone number', phones, ['4155550132', '0205550199', '2125550100'], 1],
  ['an area code', phones, ['415', '020', '212'], 1],
  ['a phone number laid out', ['4155550132', '0207770199', '2123330100'], ['415-555-0132', '020-777-0199', '212-333-0100'], 2],
  ['the number in a code', codes, ['42', '1300', '7'], 1, 'BIGINT'],
  ['a slug', ['Red Wool Hat', 'Cap'], ['red-wool-hat', 'cap'], 1],
  ['a fixed slice', ['AB12CD', 'XYK8ZW', 'Q1R2S3'], ['12', 'K8', 'R2'], 2],
  ['quotes in a constant', ['a1', 'b2', 'c3'], ["'a1'%", "'b2'%", "'c3'%"], 1],
  ['two decimals', prices, ['3.14', '27.51', '-8.78'], 1, 'DOUBLE', 'DOUBLE'],
  ['a whole number', prices, ['3', '28', '-9'], 2, 'BIGINT', 'DOUBLE'],
  ['a price', ['3.14159', '27.5'], ['$3.14', '$27.50'], 1, 'VARCHAR', 'DOUBLE'],
  ['hundreds', ['1234', '98765'], ['1200', '98800'], 1, 'BIGINT', 'INTEGER'],
  ['an amount', ['$1,234.56', '$7.25', '$1,000,000.5'], ['1234.56', '7.25', '1000000.5'], 1, 'DOUBLE'],
]

describe('a column by example', () => {
  it.each(cases)('finds %s, also for other rows and null', async (_, sources, wanted, shown, type, from) => {
    const infer = await inferrer()
    const rows = sources.map((source, row) => [...source.split('|'), wanted[row]!])
    const { best, results } = await infer(rows, shown, from)
    expect(results, best?.expression).toEqual([...wanted, null])
    expect(best?.type).toBe(type ?? 'VARCHAR')
  })

  it('offers each reading of an unclear example, with a row that settles it', async () => {
    const infer = await inferrer()
    const rows = [
      ['2023-11-05 11:30:00', '11'],
      ['2023-12-06 07:30:00', '7'],
    ]
    const unclear = await infer(rows, 1, 'TIMESTAMP')
    expect(unclear.rows[unclear.differingRow!]).toEqual(['2023-12-06 07:30:00'])
    expect(unclear.candidates.map(({ values }) => values[unclear.differingRow!])).toEqual(
      expect.arrayContaining(['12', '7']),
    )
    const settled = await infer(rows, 2, 'TIMESTAMP')
    expect(settled.candidates.map(({ words }) => words)).toEqual([`the hour of it's "col" 0`])
    expect(settled.differingRow).toBeNull()
  })

  it('finds nothing for an unrelated value, and a constant only from two rows', async () => {
    const infer = await inferrer()
    const wanting = (...wanted: string[]) =>
      infer(
        wanted.map((value, at) => [names[at]!, value]),
        wanted.length,
      )
    expect((await wanting('zebra')).candidates).toEqual([])
    expect((await wanting('Ada', 'zebra')).candidates).toEqual([])
    expect((await wanting('zebra', 'zebra')).best?.expression).toBe(`'zebra'`)
  })

  it('gives null for text that is not the date or the amount that the example was', async () => {
    const infer = await inferrer()
    const after = async (example: string[], ...others: string[]) =>
      (await infer([example, ...others.map((other) => [other, ''])], 1)).results?.slice(1, -1)
    expect(await after(['28/11/2023', '2023-11-28'], 'n/a', '31/02/2023')).toEqual([null, null])
    expect(await after(['$1,234.56', '1234.56'], '1,5', '1.234,567')).toEqual([null, null])
  })

  it('ends on long, repetitive text', async () => {
    const infer = await inferrer()
    const { results } = await infer([['a a-'.repeat(200), 'a a-'.repeat(200), 'a a-'.repeat(10)]], 1)
    expect(results?.[0]).toBe('a a-'.repeat(10))
  })

  it('refuses a nested column by name', async () => {
    const infer = await inferrer()
    await expect(infer([['[1]', '1']], 1, 'INTEGER[]')).rejects.toThrow('holds nested values')
  })

  it('learns any two fields joined by a constant, well enough for rows that it was not shown', async () => {
    const infer = await inferrer()
    const word = fc.string({ unit: fc.constantFrom(...'abcdefghkmnpéñжλ'), minLength: 3, maxLength: 8 })
    const mark = fc.constantFrom(' ', '-', '/', "'", '"', '\\', '%', '.', '$', '😀')
    const field = fc.nat(2)
    const words = fc.uniqueArray(word, { minLength: 18, maxLength: 18 })
    await fc.assert(
      fc.asyncProperty(words, mark, mark, field, field, async (all, split, glue, first, second) => {
        const rows = [0, 3, 6, 9, 12, 15].map((at) => [
          all.slice(at, at + 3).join(split),
          all[at + first]!.toUpperCase() + glue + all[at + second]!,
        ])
        expect((await infer(rows, 3)).results).toEqual([...rows.map((row) => row[1]), null])
      }),
      { seed: 6, numRuns: 30 },
    )
  })
})
