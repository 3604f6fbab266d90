// What the Delta protocol allows and the conformance tables leave out.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { crc32 } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { literal } from '../../duckdb/quote'
import { openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'
import { DeltaStore } from '../delta-store'
import { testTable } from '../testing/tables'

const field = (name: string, type: unknown, id?: number) => ({
  name,
  type,
  metadata: id ? { 'delta.columnMapping.id': id, 'delta.columnMapping.physicalName': `p${id}` } : {},
})
const struct = (...fields: object[]) => ({ type: 'struct', fields })
const array = (elementType: unknown) => ({ type: 'array', elementType })
const map = (valueType: unknown) => ({ type: 'map', keyType: 'string', valueType })

interface HandMade {
  fields: object[]
  files: { select: string; ids?: string; add?: (directory: string) => object }[]
  mapping?: string
  partitionColumns?: string[]
  features?: string[]
}

/** A table whose log and files owe nothing to Tarn's writer. */
async function handMade({ fields, files, mapping = 'none', partitionColumns, features = [] }: HandMade) {
  const table = await testTable()
  mkdirSync(path.dirname(table.commitFile(0)), { recursive: true })
  for (const [index, { select, ids }] of files.entries()) {
    const file = literal(path.join(table.directory, `${index}.parquet`))
    await table.database.withConnection({}, (connection) =>
      connection.run(`COPY (${select}) TO ${file} (FORMAT parquet${ids ? `, FIELD_IDS ${ids}` : ''})`),
    )
  }
  const readerFeatures = ['columnMapping', 'deletionVectors', 'typeWidening', 'v2Checkpoint', ...features]
  const snapshot = await table.commitRaw(
    0,
    { protocol: { minReaderVersion: 3, minWriterVersion: 7, readerFeatures } },
    {
      metaData: {
        id: 'a',
        format: { provider: 'parquet' },
        schemaString: JSON.stringify(struct(...fields)),
        partitionColumns,
        configuration: { 'delta.columnMapping.mode': mapping },
      },
    },
    ...files.map(({ add }, index) => ({
      add: { path: `${index}.parquet`, size: 1, ...add?.(table.directory) },
    })),
  )
  const texts = async (shown = snapshot) =>
    (await table.read(shown, {}, 'SELECT COLUMNS(*)::VARCHAR FROM scan')).flat()
  const reload = async () => texts((await new DeltaStore(table.database).latest(table.directory))!)
  return { ...table, snapshot, texts, reload }
}

const read = async (table: HandMade) => (await handMade(table)).texts()

describe('a table that declares variants', () => {
  const features = ['variantType', 'variantShredding']

  it('is read whole if it has none', async () => {
    expect(await read({ fields: [field('a', 'long')], files: [{ select: 'SELECT 1 a' }], features })).toEqual(
      ['1'],
    )
  })

  it('is read without the columns of a type that Tarn lacks, which it names', async () => {
    const fields = [field('v', 'variant'), field('a', 'long'), field('s', array('interval day to second'))]
    const select = `SELECT {k: 1}::VARIANT v, 7 a, [86400000000] s`
    const { texts, snapshot, database } = await handMade({ fields, files: [{ select }], features })
    expect(await texts()).toEqual(['7'])
    expect(snapshot.unreadableColumns).toEqual([
      { name: 'v', type: 'variant' },
      { name: 's', type: 'interval day to second' },
    ])

    const warnings = [
      expect.stringContaining('column v is left out'),
      expect.stringContaining('column s is left out'),
    ]
    const lake = await openLakehouse(pipelineFiles('p', { copy: { sql: 'FROM "table"' } }), database.root)
    expect(await lake.call('sql.run', { id: 'a', sql: 'FROM "table"' })).toMatchObject({ rows: 1, warnings })
    expect((await lake.run()).steps).toMatchObject([{ rowsOut: 1, warnings }])
    await expect(lake.tuples('SELECT V FROM "table"')).rejects.toMatchObject({
      details: { hint: warnings[0] },
    })
  })
})

describe('a column', () => {
  const grown = struct(field('b', 'long'), field('a', 'long'))
  it.each([
    [grown, '{a: 1}', "{'b': NULL, 'a': 1}"],
    [grown, '{a: 1, gone: 3, b: 2}', "{'b': 2, 'a': 1}"],
    [array(grown), '[{a: 1}, NULL]', "[{'b': NULL, 'a': 1}, NULL]"],
    [map(grown), "MAP {'k': {a: 1}}", "{k={'b': NULL, 'a': 1}}"],
    [array('double'), '[0.5::FLOAT]', '[0.5]'],
    [map('decimal(22,2)'), "MAP {'k': 9007199254740993}", '{k=9007199254740993.00}'],
    ['timestamp_ntz', "DATE '2024-02-29'", '2024-02-29 00:00:00'],
    ['timestamp', "'2024-02-29 01:02:03.456'::TIMESTAMP_MS", '2024-02-29 01:02:03.456'],
    ['string', "encode('Zürich')", 'Zürich'],
    [{ type: 'udt', class: 'Point', sqlType: array('double') }, '[1.5]', '[1.5]'],
  ])('of type %j is read from %s', async (type, stored, expected) => {
    expect(await read({ fields: [field('x', type)], files: [{ select: `SELECT ${stored} AS x` }] })).toEqual([
      expected,
    ])
  })

  it.each([
    ['timestamp', '2024-02-29T23:00:00.123456Z', '2024-02-29 23:00:00.123456'],
    ['timestamp', '2024-02-29T23:00:00+02:00', '2024-02-29 21:00:00'],
    ['double', '-Infinity', '-inf'],
    ['double', '1.0E10', '10000000000.0'],
    ['decimal(10,8)', '1E-8', '0.00000001'],
    ['long', '9007199254740993', '9007199254740993'],
    ['string', 'NULL', 'NULL'],
    ['string', '', null],
  ])('of type %s takes the partition value %j from the log, not the file', async (type, x, expected) => {
    const files = [{ select: "SELECT 'stale' AS x", add: () => ({ partitionValues: { x } }) }]
    expect(await read({ fields: [field('x', type)], partitionColumns: ['x'], files })).toEqual([expected])
  })

  it.each([
    ['timestamp_ntz', "DATE '2024-02-29'", "TIMESTAMP '2024-02-29 12:00:00'"],
    ['timestamp_ntz', "'2024-02-29'::TIMESTAMP_MS", "TIMESTAMP '2024-02-29 00:00:00.0004'"],
    ['timestamp', "'2024-02-29'::TIMESTAMP_MS", "TIMESTAMP '2024-02-29 00:00:00.0004'"],
    ['double', '1::FLOAT', '1.00000001::DOUBLE'],
    ['double', '1', '1.25::DOUBLE'],
    ['decimal(12,2)', '1', '1.25'],
    ['decimal(12,2)', '1.2', '1.21'],
    ['long', '1', '3000000000'],
  ])('of type %s, stored as %s, is less than %s in a filter', async (type, stored, greater) => {
    const table = await handMade({
      fields: [field('x', type), field('box', struct(field('x', type)))],
      files: [stored, greater].map((value) => ({ select: `SELECT ${value} AS x, {x: x} AS box` })),
    })
    const counts = ['x', 'box.x'].flatMap((name) =>
      ['=', '<', '>='].map((sign) => `(SELECT count(*)::INT FROM scan WHERE ${name} ${sign} ${greater})`),
    )
    expect(await table.read(table.snapshot, {}, `SELECT ${counts.join(', ')}`)).toEqual([[1, 1, 1, 1, 1, 1]])
  })

  it('that was dropped and added again does not get its old values back', async () => {
    const fields = [field('x', 'long', 4), field('box', struct(field('y', 'long', 5)), 2)]
    const files = [{ select: 'SELECT 1 AS p1, {p3: 2} AS p2' }, { select: 'SELECT 3 AS p4, {p5: 4} AS p2' }]
    expect(await read({ fields, files, mapping: 'name' })).toEqual([null, "{'y': NULL}", '3', "{'y': 4}"])
  })

  it('is null where a dropped field was itself nested', async () => {
    const fields = [field('box', array(struct(field('y', 'long', 4))), 1)]
    const files = [{ select: 'SELECT [{p2: {p3: [1]}}, NULL] AS p1' }]
    expect(await read({ fields, files, mapping: 'name' })).toEqual(["[{'y': NULL}, NULL]"])
  })

  it('is found by id in files that swap the names', async () => {
    const files = ['{a: 1, b: 2}', '{a: 2, b: 1}'].map((ids) => ({ select: 'SELECT 10 AS a, 20 AS b', ids }))
    const fields = [field('x', 'long', 1), field('y', 'long', 2), field('a', 'long', 3)]
    expect(await read({ fields, files, mapping: 'id' })).toEqual(['10', '20', null, '20', '10', null])
  })
})

describe('a deletion vector', () => {
  const fields = [field('range', 'long')]
  const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer)

  it('is read from the log itself', async () => {
    // The example in the protocol, in the portable format.
    const pathOrInlineDv = '^Bg9^0rr910000000000iXQKl0rr91000f55c8Xg0@@D72lkbi5=-{L'
    const deletionVector = { storageType: 'i', pathOrInlineDv, sizeInBytes: 44, cardinality: 6 }
    const kept = await read({
      fields,
      files: [{ select: 'FROM range(32)', add: () => ({ deletionVector }) }],
    })
    expect([...Array(32).keys()].filter((row) => !kept.includes(String(row)))).toEqual([3, 4, 7, 11, 18, 29])
  })

  it('is read by absolute path, with runs and dense blocks, across row groups', async () => {
    // Rows 10 to 19 as a run, then the even rows from 131,072 to 196,607 as a bitmap.
    const data = Buffer.concat([
      words(0xd3d1, 0x6439, 1, 0, 0, 0, 0, 0, 12347, 1),
      Buffer.of(1),
      words(0, 9, 2, 32767, 1, 10, 9),
      Buffer.alloc(8192, 0x55),
    ])
    const stored = Buffer.concat([Buffer.of(1, 0, 0, 0, 0), data, Buffer.alloc(4)])
    stored.writeUInt32BE(data.length, 1)
    stored.writeUInt32BE(crc32(data), stored.length - 4)
    function add(directory: string) {
      writeFileSync(path.join(directory, 'a b.bin'), stored)
      const pathOrInlineDv = pathToFileURL(path.join(directory, 'a b.bin')).href
      return {
        deletionVector: { storageType: 'p', pathOrInlineDv, sizeInBytes: data.length, cardinality: 32778 },
      }
    }
    const table = await handMade({ fields, files: [{ select: 'FROM range(200000)', add }] })
    const deleted = 'range BETWEEN 10 AND 19 OR range // 65536 = 2 AND range % 2 = 0'
    expect(await table.read(table.snapshot, {}, `SELECT count(*), bool_or(${deleted}) FROM scan`)).toEqual([
      [200000n - 32778n, false],
    ])
  })
})

describe('the log', () => {
  const simple = { fields: [field('x', 'long')], files: [{ select: 'SELECT 1 AS x' }] }

  it('is refused for a reader feature that Tarn lacks, by name', async () => {
    await expect(read({ ...simple, features: ['catalogManaged'] })).rejects.toThrow('catalogManaged')
  })

  it('is replayed past a half-written checkpoint, which is named once the commits are gone', async () => {
    const table = await handMade(simple)
    writeFileSync(table.commitFile(0).replace('.json', '.checkpoint.parquet'), 'PAR1')
    expect(await table.reload()).toEqual(['1'])
    rmSync(table.commitFile(0))
    await expect(table.reload()).rejects.toThrow('This checkpoint cannot be read')
  })

  it('finds a sidecar that it names by its place before the table was copied', async () => {
    const table = await handMade(simple)
    const sidecar = path.join(table.directory, '_delta_log/_sidecars/a.parquet')
    mkdirSync(path.dirname(sidecar))
    await table.database.withConnection({}, (connection) =>
      connection.run(`COPY (SELECT {path: '0.parquet', size: 1} AS "add") TO ${literal(sidecar)}`),
    )
    const lines = [...table.actions(0).slice(0, 2), { sidecar: { path: 'file:/old/_sidecars/a.parquet' } }]
    writeFileSync(
      table.commitFile(0).replace('.json', '.checkpoint.80a083e8-7026-4e79-81be-64bd76c43a11.json'),
      lines.map((line) => JSON.stringify(line)).join('\n'),
    )
    rmSync(table.commitFile(0))
    expect(await table.reload()).toEqual(['1'])
  })
})
