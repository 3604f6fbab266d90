import { readdirSync } from 'node:fs'
import { expect, it } from 'vitest'
import { openDatabase } from '../testing/fixtures'
import { writeScratchTable } from './scratch-table'

const INTERNAL_ERROR =
  "SELECT date_diff('hour', now(), t) FROM (SELECT to_timestamp(9e12 + range) t FROM range(2))"

async function open() {
  const database = await openDatabase()
  const value = (sql: string) => database.withConnection({}, (connection) => connection.value(sql))
  return {
    value,
    write: (sql: string) =>
      database.withConnection({}, (connection) => writeScratchTable(database, connection, sql)),
    traces: async () => ({
      files: readdirSync(database.scratch).filter((file) => file.includes('.duckdb')),
      attached: await value('SELECT count(path)::INT FROM duckdb_databases()'),
    }),
  }
}

it('outlasts its instance of DuckDB, until it is discarded', async () => {
  const { value, write, traces } = await open()
  const table = await write('SELECT range AS n FROM range(5)')
  expect(table).toMatchObject({ rows: 5, columns: [{ name: 'n', type: 'BIGINT' }] })
  await expect(value(INTERNAL_ERROR)).rejects.toThrow('internal error')
  expect(await value(`SELECT sum(n)::INT FROM ${table.name}`)).toBe(10)
  await table.discard()
  expect(await traces()).toEqual({ files: [], attached: 0 })
})

it('leaves nothing when its SELECT fails', async () => {
  const { write, traces } = await open()
  await expect(write("SELECT if(range < 3, 1, error('no')) FROM range(5)")).rejects.toThrow('no')
  expect(await traces()).toEqual({ files: [], attached: 0 })
})
