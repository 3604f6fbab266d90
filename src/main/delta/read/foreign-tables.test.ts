import { rmSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { DeltaStore } from '../delta-store'
import { testTable } from '../testing/tables'

describe("another writer's table", () => {
  it('is read from a checkpoint whose typed statistics hold NaN and infinity', async () => {
    const table = await testTable()
    const { files, metadata } = await table.append('SELECT 1.5::DOUBLE AS x')
    const checkpoint = table.commitFile(0).replace('.json', '.checkpoint.parquet')
    await table.database.withConnection({}, (connection) =>
      connection.run(`COPY (
        SELECT {minReaderVersion: 1, minWriterVersion: 2} AS protocol
        UNION ALL BY NAME
        SELECT {id: 'a', format: {provider: 'parquet'}, schemaString: ${literal(metadata.schemaString)}} AS metaData
        UNION ALL BY NAME
        SELECT {path: ${literal(files[0]!.path)}, size: 1,
          stats_parsed: {minValues: {x: '-inf'::DOUBLE}, maxValues: {x: 'nan'::DOUBLE}}} AS "add"
      ) TO ${literal(checkpoint)}`),
    )
    rmSync(table.commitFile(0))
    expect(await table.read((await new DeltaStore(table.database).latest(table.directory))!)).toEqual([[1.5]])
  })

  it('is read when its schema spells columns in another case than its files and partition values', async () => {
    const table = await testTable()
    const { metadata } = await table.append("SELECT 1 AS id, 'a' AS part", { partitionColumns: ['part'] })
    const schemaString = metadata.schemaString.replace('"id"', '"ID"').replace('"part"', '"Part"')
    expect(await table.read(await table.commitRaw(1, { metaData: { ...metadata, schemaString } }))).toEqual([
      [1, 'a'],
    ])
  })
})
