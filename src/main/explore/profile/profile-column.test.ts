import { describe, expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import { summarize } from '../grid/summarize'
import { neverAborted, readerOf } from '../testing/relations'
import { profileColumn } from './profile-column'

/** Also checks that each bucket's filters keep as many rows as it claims. */
async function profileOf(sql: string) {
  return readerOf(await openDatabase(), `FROM (${sql}) AS t(n)`)(
    neverAborted,
    async (connection, relation) => {
      const profile = await profileColumn(connection, relation, 'n')
      for (const { filters, rows, label } of [...profile.buckets, ...profile.nonFinite]) {
        expect((await summarize(connection, relation, filters)).matchingRows, label).toBe(rows)
      }
      return profile
    },
  )
}

describe("a column's profile", () => {
  it('keeps nulls, NaN and infinities out of the bounds and the histogram', async () => {
    const profile = await profileOf(`SELECT range::DOUBLE FROM range(100)
      UNION ALL SELECT unnest(['nan', 'nan', 'inf', '-inf', NULL])::DOUBLE`)
    expect(profile).toMatchObject({ rows: 105, nulls: 1, distinct: 103, min: '0.0', max: '99.0' })
    expect(profile.buckets.map(({ rows }) => rows)).toEqual(Array(20).fill(5))
    expect(profile.nonFinite).toMatchObject([{ label: 'nan', rows: 2 }, { label: '-inf' }, { label: 'inf' }])
  })

  it.each([
    '(range - 25)::TINYINT',
    '(range / 10)::FLOAT',
    '(range / 100)::DECIMAL(38,18)',
    '(range - 25) * 7e306',
    'range * 100000000000000000',
    "DATE '1969-06-01' + range::INT * 40",
    "TIMESTAMP '2024-03-31' + to_minutes(range * 7)",
    "TIMESTAMP '2024-03-01 12:00:00' + to_days(range::INT)",
    "TIMESTAMPTZ '2024-03-31' + to_hours(range)",
  ])('puts every row of %s in one bin', async (value) => {
    const { shape, buckets } = await profileOf(`SELECT ${value} FROM range(50)`)
    expect([shape, buckets.reduce((sum, { rows }) => sum + rows, 0)]).toEqual(['histogram', 50])
  })

  it.each([
    ["SELECT unnest(['b', 'it''s', 'b', ''])", ['b', '', "it's"]],
    ['SELECT unnest([{a: [1]}, {a: [2]}, {a: [2]}])', ['{"a":[2]}', '{"a":[1]}']],
    ["SELECT unnest(['infinity', '2024-01-01'])::DATE", ['2024-01-01']],
    ['SELECT unnest([true, false, true])', ['true', 'false']],
    ['SELECT NULL::DOUBLE', []],
    ['SELECT 1 WHERE false', []],
  ])('lists the commonest values of %s', async (sql, labels) => {
    expect((await profileOf(sql)).buckets.map(({ label }) => label)).toEqual(labels)
  })

  it('lists values where a double cannot tell them apart', async () => {
    expect(await profileOf('SELECT 9223372036854775807 - range FROM range(20)')).toMatchObject({
      shape: 'top-values',
      distinct: 20,
      min: '9223372036854775788',
    })
  })
})
