import { expect, it } from 'vitest'
import { sourceFixture, ticks } from '../../pipelines/sources/testing/source-fixture'
import { scanSql } from './scan'

it("tells DuckDB a table's size, by which it orders joins", async () => {
  const lake = await sourceFixture(ticks, { 'a.csv': `symbol,price\n${'A,1\n'.repeat(4321)}` })
  await lake.run()
  const plan = await lake.database.withConnection({}, async (connection) =>
    connection.tuples(`EXPLAIN ${await scanSql(connection, await lake.snapshot())}`),
  )
  expect(plan.join()).toContain('~4,321 rows')
})
