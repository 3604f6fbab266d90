import { readdirSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'

async function page(lake: TestLakehouse, id: string, offset = 0, limit = 10) {
  return (await lake.call('grid.page', { dataset: { kind: 'query', id }, offset, limit })).rows
}

const storedResults = (lake: TestLakehouse) =>
  readdirSync(lake.workspace.lakehouse.database.scratch).filter((file) => file.endsWith('.duckdb'))

describe("a query's result", () => {
  it('is computed once, and keeps its order', async () => {
    const lake = await openLakehouse()
    const sql = 'SELECT range AS n, random() FROM range(300000) ORDER BY n DESC'
    expect(await lake.call('sql.run', { id: 'a', sql })).toMatchObject({ rows: 300_000 })
    const rows = await page(lake, 'a', 250_000)
    expect(rows[0]![0]).toBe('49999')
    expect(await page(lake, 'a', 250_005, 5)).toEqual(rows.slice(5))
  })

  it('keeps every type exact', async () => {
    const lake = await openLakehouse()
    const values = [
      ['HUGEINT', '170141183460469231731687303715884105727'],
      ['DECIMAL(38,10)', '1234567890123456789012345678.0123456789'],
      ['TIMESTAMP_NS', '2024-01-01 00:00:00.123456789'],
      ['INTERVAL', '-00:00:00.000001'],
      ['TIME WITH TIME ZONE', '12:00:00+05:30'],
      ["ENUM('b', 'a')", 'a'],
      ['BIT', '0101'],
    ]
    const sql = `SELECT ${values.map(([type, text]) => `CAST('${text}' AS ${type})`).join(', ')}, NULL, [(1, 'x')]`
    const { columns } = await lake.call('sql.run', { id: 'a', sql })
    expect(columns.slice(0, -2).map(({ type }) => type)).toEqual(values.map(([type]) => type))
    expect(await page(lake, 'a')).toEqual([[...values.map(([, text]) => text), null, '[{"v1":1,"v2":"x"}]']])
  })

  it('is kept while another query has the attached databases in use', async () => {
    const lake = await openLakehouse()
    const { database } = lake.workspace.lakehouse
    let isDone = false
    const others = database.withConnection({}, async (connection) => {
      while (!isDone) await connection.count('FROM duckdb_functions()')
    })
    try {
      for (let rows = 1; rows <= 12; rows++)
        expect(await lake.call('sql.run', { id: 'a', sql: `FROM range(${rows})` })).toMatchObject({ rows })
    } finally {
      isDone = true
      await others
    }
  })

  it('gives way to newer ones', async () => {
    const lake = await openLakehouse()
    for (let n = 0; n < 6; n++) await lake.call('sql.run', { id: `${n}`, sql: `SELECT ${n}` })
    await expect(page(lake, '0')).rejects.toThrow('no longer kept')
    expect(await page(lake, '1')).toEqual([['1']])
    expect(storedResults(lake)).toHaveLength(5)
  })

  it('leaves nothing when it is cancelled', async () => {
    const lake = await openLakehouse()
    const stop = new AbortController()
    // Not on its first progress, of which DuckDB sometimes reports none.
    setTimeout(() => stop.abort(), 300)
    const sql = 'SELECT sum(hash(range)) FROM range(1000000000000)'
    await expect(lake.call('sql.run', { id: 'a', sql }, stop.signal)).rejects.toMatchObject({
      name: 'AbortError',
    })
    expect(storedResults(lake)).toEqual([])
  })
})
