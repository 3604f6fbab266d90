import path from 'node:path'
import { expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { statFiles } from '../../ingest/files/raw-file'
import { openDatabase, temporaryFolder, writeFiles } from '../../testing/fixtures'
import { ParquetFooters } from './parquet-footers'

it('reads footers together, around a damaged file, and again once a file changes', async () => {
  const database = await openDatabase(temporaryFolder())
  const footers = new ParquetFooters(database)
  const write = (name: string, select: string) =>
    database.withConnection({}, (connection) =>
      connection.run(`COPY (${select}) TO ${literal(path.join(database.root, name))}`),
    )
  const files = (...names: string[]) => statFiles(database.root, names)
  await write('a [1].parquet', 'SELECT {x: [1], y: 2} AS nested, range AS n FROM range(3)')
  await write('b.parquet', 'SELECT range AS n FROM range(5)')
  writeFiles(database.root, { 'c.parquet': 'damaged' })

  const all = await files('a [1].parquet', 'b.parquet', 'c.parquet')
  expect(await Promise.all(all.map((file) => footers.of(file)))).toMatchObject([
    { rows: 3, names: ['nested', 'n'] },
    { rows: 5, names: ['n'] },
    null,
  ])
  expect(await footers.rowCount(await files('a [1].parquet', 'b.parquet'))).toBeNull()
  await write('c.parquet', 'SELECT range AS n FROM range(7)')
  expect(await footers.rowCount(await files('b.parquet', 'c.parquet'))).toBe(12)
})
