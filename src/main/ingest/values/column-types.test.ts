import { expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { openDatabase } from '../../testing/fixtures'
import { convert } from './column-types'

const noon = '2023-07-01 12:00:00'

const cases: Record<string, Record<string, string | null>> = {
  timestamp: {
    [noon]: noon,
    ' 2023-07-01 12:00 ': noon,
    '2023-07-01T12:00Z': noon,
    '2023-07-01T12:00:00.000001Z': `${noon}.000001`,
    '2023-07-01T17:30:00+05:30': noon,
    '2023-07-01 08:30-0330': noon,
    '2023-07-01 14:00+02': noon,
    '2023-07-01 12:00:00 +0000 UTC': noon,
    '2023-07-01 12:00:00.25': `${noon}.25`,
    '2023-07-01 14:00:00.250+02': `${noon}.25`,
    '1688212800': noon,
    '1688212800.25': `${noon}.25`,
    '1688212800123': `${noon}.123`,
    '1688212800123456': `${noon}.123456`,
    '1688212800123456789': `${noon}.123456`,
    '1.6882128e18': noon,
    '1688212800123456.0': `${noon}.123456`,
    '1688212800123456789012': null,
    '2023-07-01 12:00:00 EST': null,
    '2023-02-30': null,
    '01-02-03': null,
    '20230701': null,
    infinity: null,
  },
  long: {
    '9007199254740993': '9007199254740993',
    ' 7 ': '7',
    '2.0': '2',
    '6.8581834E7': '68581834',
    '1.5': null,
    '0x10': null,
    '1_0': null,
    NaN: null,
  },
  int: { '2147483648': null },
  double: { '3.844E-5': '3.844e-05', NaN: 'nan', '1,5': null, '1_0': null },
  'decimal(5,2)': {
    '1.5': '1.50',
    '1.005': null,
    '1000': null,
    '6e-10': null,
    '1234e-2': '12.34',
    '1.0000000000000000001': null,
  },
  date: { '2023-07-01': '2023-07-01', '2023-07-01 oops': null },
  boolean: { TRUE: 'true', '0': 'false', maybe: null },
}

it.each(Object.entries(cases))('reads text as %s exactly, or not at all', async (type, expected) => {
  const database = await openDatabase()
  const rows = await database.withConnection({}, (connection) =>
    connection.tuples<[string, string | null]>(`
      SELECT cell, (${convert({ sql: 'cell', type: 'string' }, type)})::VARCHAR
      FROM (VALUES ${Object.keys(expected).map((text) => `(${literal(text)})`)}) AS cells(cell)`),
  )
  expect(Object.fromEntries(rows)).toEqual(expected)
})
