import fc from 'fast-check'
import { expect, it } from 'vitest'
import { dialects, tables, writeTable } from './testing/dialects'
import { sourceFixture } from './testing/source-fixture'

const columns = { name: { type: 'string' }, amount: { type: 'double' }, time: { type: 'timestamp' } }

it('reads back random tables that were written in random dialects', { timeout: 280_000 }, async () => {
  const lake = await sourceFixture({ columns })
  const property = fc.asyncProperty(tables, dialects, async (rows, dialect) => {
    const name = dialect.gzip ? 'a.csv.gz' : 'a.csv'
    lake.write({ [name]: writeTable(rows, dialect) })
    const { rowsRejected } = await lake.run({ full: true }).finally(() => lake.remove(name))
    const written = rows.map(({ name, cents, seconds }) => [name, cents?.toString() ?? null, String(seconds)])
    expect(await lake.rows('name, round(amount * 100)::BIGINT, epoch(time)::BIGINT')).toEqual(
      Array.from({ length: dialect.copies }, () => written).flat(),
    )
    expect(rowsRejected).toBe(0)
  })
  await fc.assert(property, { seed: 5, numRuns: 40 })
})
