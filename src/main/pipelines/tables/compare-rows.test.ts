import { expect, it } from 'vitest'
import { openDatabase } from '../../testing/fixtures'
import { compareRows } from './compare-rows'

it('counts repeats, and allows floats only the error of a sum taken in another order', async () => {
  const database = await openDatabase()
  const values = (rows: string) => `SELECT k, x::DOUBLE AS x FROM (VALUES ${rows}) AS _(k, x)`
  const expected = values(
    "('a', 0.1e0 + 0.2e0), ('b', 1), ('b', 1), (NULL, 'nan'::DOUBLE), ('c', 1000), ('d', 'inf'::DOUBLE)",
  )
  const stored = values("('a', 0.3e0), ('b', 1), (NULL, 'nan'::DOUBLE), ('c', 1000.001), ('d', 1e300)")
  await database.withConnection({}, async (connection) => {
    const { missing, extra, sql } = await compareRows(
      connection,
      await connection.columns(expected),
      expected,
      stored,
    )
    expect([missing, extra]).toEqual([3, 2])
    expect((await connection.tuples(`SELECT DISTINCT k FROM (${sql}) ORDER BY k`)).flat()).toEqual([
      'b',
      'c',
      'd',
    ])
  })
})
