import { expect, it } from 'vitest'
import { testTable } from '../../delta/testing/tables'
import { storedRows } from './stored-rows'

it('reads only the files that hold a page', async () => {
  const table = await testTable()
  await table.append('FROM range(0, 10)')
  await table.append('FROM range(10, 20)')
  await table.append('FROM range(0)')
  await table.append('FROM range(20, 30)')
  const snapshot = await table.append('FROM range(30, 40)')
  const relation = { sql: '', key: '', columns: snapshot.columns, rowCount: 40, snapshot }

  const read = (offset: number, limit: number) =>
    table.database.withConnection({}, async (connection) => {
      const { sql, skipped } = await storedRows(connection, relation, {
        filters: [],
        sort: [],
        offset,
        limit,
      })
      return [skipped, await connection.count(sql)]
    })
  expect(await read(0, 10)).toEqual([0, 10])
  expect(await read(19, 2)).toEqual([10, 20])
  expect(await read(39, 5)).toEqual([30, 10])
  expect(await read(50, 5)).toEqual([40, 0])
})
