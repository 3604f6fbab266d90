import type { Filter, PageQuery } from '@shared/contract/grid'
import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import { neverAborted, readerOf } from '../testing/relations'
import { readPage } from './read-page'
import { SortedCopies } from './sorted-copy'

async function gridOf(sql: string) {
  const database = await openDatabase()
  const copies = new SortedCopies(database)
  return async (query: Partial<PageQuery> = {}) => {
    const full = { filters: [], sort: [], offset: 0, limit: 100, ...query }
    return (await readPage(copies, readerOf(database, sql), full, neverAborted)).rows
  }
}

const exactValues: [sql: string, text: string | null][] = [
  ['9223372036854775807', '9223372036854775807'],
  ['170141183460469231731687303715884105727', '170141183460469231731687303715884105727'],
  ['12345678901234567890.10::DECIMAL(38,2)', '12345678901234567890.10'],
  ['0.1::DOUBLE + 0.2::DOUBLE', '0.30000000000000004'],
  ["TIMESTAMP '2024-03-31 01:30:00.000001'", '2024-03-31 01:30:00.000001'],
  ["TIMESTAMPTZ '2024-03-31 01:30:00+02'", '2024-03-30 23:30:00+00'],
  ["{id: 9007199254740993, tags: ['a', NULL]}", '{"id":9007199254740993,"tags":["a",null]}'],
  ['[12345678901234567890.12]', '[12345678901234567890.12]'],
  ["'\\x00\\xFF'::BLOB", '0x00FF'],
  ["''", ''],
  ["'NULL'", 'NULL'],
  ['NULL::INTEGER[]', null],
]

describe('a page', () => {
  it.each([0, 25_000])('holds exact values at sorted offset %i', async (offset) => {
    const values = exactValues.map(([sql], index) => `${sql} AS "v ""${index}"`)
    const page = await gridOf(`SELECT range AS file_row_number, ${values.join(', ')} FROM range(25001)`)
    const rows = await page({ sort: [{ column: 'file_row_number', descending: false }], offset, limit: 1 })
    expect(rows).toEqual([[String(offset), ...exactValues.map(([, text]) => text)]])
  })

  it('marks a value that it cuts', async () => {
    const page = await gridOf("SELECT repeat('é', 5000) AS text")
    expect(await page()).toEqual([[`${'é'.repeat(2000)}…`]])
  })

  it('keeps ties in table order and nulls last, at any depth', async () => {
    const page = await gridOf('SELECT range AS id, nullif(range % 7, 3) AS key FROM range(300000)')
    const rank = (id: number) => (id % 7 === 3 ? -1 : id % 7)
    const expected = Array.from({ length: 300_000 }, (_, id) => id).sort((a, b) => rank(b) - rank(a))
    for (const offset of [0, 19_900, 19_950, 128_500, 299_950]) {
      const rows = await page({ sort: [{ column: 'key', descending: true }], offset })
      expect(rows.map(([id]) => Number(id))).toEqual(expected.slice(offset, offset + 100))
    }
  })
})

describe('a filter', () => {
  const table = `FROM (VALUES
    (1, 9007199254740992, 1.00, 0.1::FLOAT, 'O''Brien 5%', TIMESTAMP '2024-01-01 00:00:00', DATE '2024-01-01', true),
    (2, 9007199254740993, 1.01, 0.2::FLOAT, '', TIMESTAMP '2024-01-02 23:59:59.5', DATE '2024-01-02', false),
    (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL)) AS t(id, big, money, ratio, name, time, day, flag)`

  it.each<[Filter, string]>([
    [{ column: 'big', operator: '=', value: '9007199254740993' }, '2'],
    [{ column: 'id', operator: '>', value: '1.5' }, '23'],
    [{ column: 'id', operator: '<', value: '99999999999' }, '123'],
    [{ column: 'money', operator: '=', value: '1.005' }, ''],
    [{ column: 'money', operator: '>', value: ' -.5 ' }, '12'],
    [{ column: 'ratio', operator: '=', value: '0.1' }, '1'],
    [{ column: 'name', operator: 'contains', value: "o'b" }, '1'],
    [{ column: 'name', operator: 'starts-with', value: '%' }, ''],
    [{ column: 'name', operator: 'not-contains', value: '%' }, '23'],
    [{ column: 'name', operator: '=', value: '' }, '2'],
    [{ column: 'name', operator: 'null' }, '3'],
    [{ column: 'flag', operator: '!=', value: 'true' }, '23'],
    [{ column: 'time', operator: 'between', value: '2024-01-01', to: '2024-01-02' }, '12'],
    [{ column: 'time', operator: '=', value: '2024-01-01T02:00:00+02:00' }, '1'],
    [{ column: 'time', operator: '>', value: '2024-01-02 23:59' }, '2'],
  ])('%j keeps the rows "%s"', async (filter, ids) => {
    const rows = await (await gridOf(table))({ filters: [filter] })
    expect(rows.map(([id]) => id).join('')).toBe(ids)
  })

  it.each([
    ['id', '1 OR 1=1'],
    ['ratio', ''],
    ['day', '2024-02-30'],
    ['day', '2024-01-01 12:00'],
    ['time', '01/02/24'],
    ['flag', 'maybe'],
  ])('on %s refuses "%s"', async (column, value) => {
    const page = await gridOf(table)
    await expect(page({ filters: [{ column, operator: '=', value }] })).rejects.toThrow(
      `"${value}" is not a value that ${column} can hold.`,
    )
  })
})
