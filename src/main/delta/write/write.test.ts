import { readdirSync, statSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { listLiteral } from '../../duckdb/quote'
import { scanSql } from '../read/scan'
import { fileStats } from '../stats'
import { testTable } from '../testing/tables'
import { discardFiles, writeFiles } from './write'

const parquetFiles = (directory: string) =>
  readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.parquet'))

describe('writing files', () => {
  it.each([
    ['sum(9007199254740993)', 'DECIMAL(38,0)', '9007199254740993'],
    ['18446744073709551615::UBIGINT', 'DECIMAL(20,0)', '18446744073709551615'],
    ['255::UTINYINT', 'SMALLINT', '255'],
    [`TIME '01:02:03'`, 'VARCHAR', '01:02:03'],
    [`'[1]'::JSON`, 'VARCHAR', '[1]'],
    ['NULL', 'INTEGER', null],
    [`TIMESTAMP '1500-01-02 03:04:05.678901'`, 'TIMESTAMP', '1500-01-02 03:04:05.678901'],
    [`TIMESTAMPTZ '2024-01-01 00:00:00+02'`, 'TIMESTAMP', '2023-12-31 22:00:00'],
    [`TIMESTAMP 'infinity'`, 'TIMESTAMP', 'infinity'],
    ['[1::HUGEINT, NULL]::HUGEINT[2]', 'DECIMAL(38,0)[]', '[1, NULL]'],
    [
      `[{t: TIMESTAMP '2024-01-01'}, NULL]`,
      'STRUCT("t" TIMESTAMP)[]',
      `[{'t': '2024-01-01 00:00:00'}, NULL]`,
    ],
    [`MAP {1: TIMESTAMP '2024-01-01'}`, 'MAP(INTEGER, TIMESTAMP)', `{1='2024-01-01 00:00:00'}`],
  ])('keeps the value of %s as %s', async (expression, type, text) => {
    const { append, read, database } = await testTable()
    const snapshot = await append(`SELECT ${expression} AS x`)
    expect(snapshot.columns).toMatchObject([{ name: 'x', type }])
    expect(await read(snapshot, {}, 'SELECT x::VARCHAR FROM scan')).toEqual([[text]])
    const scanned = await database.withConnection({}, async (c) => c.columns(await scanSql(c, snapshot)))
    expect(scanned).toEqual(snapshot.columns)
  })

  it.each([
    ['SELECT INTERVAL 1 DAY AS x', /"x" holds INTERVAL/],
    [`SELECT {a: ['2024-01-01'::TIMESTAMP_NS]} AS x`, /"x.a" holds TIMESTAMP_NS/],
    ['SELECT 1 AS "unit price"', /"unit price" cannot name/],
    [`SELECT {'a=b': 1} AS x`, /"x.a=b" cannot name/],
    ['SELECT 1 AS id, 2 AS ID', /Two columns are named "ID"/],
  ])('refuses %s', async (select, message) => {
    await expect((await testTable()).write(select)).rejects.toThrow(message)
  })

  it('stores an ENUM as text, bounded by the members that occur', async () => {
    const { append, read } = await testTable()
    const snapshot = await append(`FROM (VALUES ('é'::ENUM('é'), ''::ENUM(''), 'b'::ENUM('a', 'b', 'c')),
      (NULL, ''::ENUM(''), NULL)) t(lone, blank, many)`)
    expect(await read(snapshot, {}, 'FROM scan')).toEqual([
      ['é', '', 'b'],
      [null, '', null],
    ])
    const bounds = { lone: 'é', blank: '', many: 'b' }
    expect(fileStats(snapshot.files[0]!)).toEqual({
      numRecords: 2,
      minValues: bounds,
      maxValues: bounds,
      nullCount: { lone: 1, blank: 0, many: 1 },
    })
  })

  it('records exact sizes and bounds, and none that NaN or infinity would make wrong', async () => {
    const { write, directory } = await testTable()
    const { files } = await write(`FROM (VALUES
      (9007199254740993, 0.25::DECIMAL(2,2), 'nan'::DOUBLE, 'inf'::DOUBLE, 'é"', TIMESTAMP '1969-12-31 23:59:59.9995'),
      (NULL, -0.5::DECIMAL(2,2), 1, 1, 'a', TIMESTAMP '2024-01-01 00:00:00.0001')) t(n, d, nan, inf, s, t)`)
    expect(files[0]!.size).toBe(statSync(path.join(directory, files[0]!.path)).size)
    expect(files[0]!.stats).toBe(
      '{"numRecords":2,' +
        '"tarnBounds":{"minValues":{"n":9007199254740993,"d":-0.50,"s":"a","t":"1969-12-31T23:59:59.999Z"},' +
        '"maxValues":{"n":9007199254740993,"d":0.25,"s":"é\\"","t":"2024-01-01T00:00:00.001Z"}},' +
        '"nullCount":{"n":1,"d":0,"nan":0,"inf":0,"s":0,"t":0}}',
    )
  })

  it.each([
    [`'a'`, true],
    ['NULL', true],
    [`'a'::BLOB`, true],
    ['[1]', true],
    [`'nan'::DOUBLE`, false],
    [`repeat('é', 300)`, false],
    ['{a: 1}', false],
  ])('shows other readers bounds for all columns or for none (%s: %s)', async (value, isShown) => {
    const { write } = await testTable()
    const { files } = await write(`SELECT 1 AS p, 7 AS n, ${value} AS x`, { partitionColumns: ['p'] })
    expect('minValues' in JSON.parse(files[0]!.stats!)).toBe(isShown)
    expect(fileStats(files[0]!).minValues).toMatchObject({ n: 7 })
  })

  it.each([0, 299_999])('never understates bounds when row %i of many row groups is awkward', async (row) => {
    const { files } = await (
      await testTable()
    ).write(`
      SELECT if(i = ${row}, repeat('é', 300), 'a') AS s, if(i = ${row}, repeat('z', 300), 'a') AS z,
        if(i = ${row}, 'nan'::DOUBLE, i) AS f, i - 100 AS n FROM range(300000) t(i)`)
    const { minValues, maxValues } = fileStats(files[0]!) as Record<
      'minValues' | 'maxValues',
      Record<string, string>
    >
    expect((maxValues.s ?? '\uffff') >= 'é'.repeat(300)).toBe(true)
    expect((maxValues.z ?? '\uffff') >= 'z'.repeat(300)).toBe(true)
    expect([maxValues.f, minValues.n, maxValues.n]).toEqual([undefined, -100, 299_899])
  })

  it('keeps the order of the SELECT in one file, and writes one even for no rows', async () => {
    const { append, read, write } = await testTable()
    const snapshot = await append(
      'SELECT i::INTEGER AS i FROM range(300000) t(i) ORDER BY i DESC -- newest first',
    )
    expect(await read(snapshot, {}, 'FROM scan LIMIT 2 OFFSET 200000')).toEqual([[99_999], [99_998]])
    expect(await write('SELECT 1 AS i WHERE FALSE')).toMatchObject({ rows: 0, files: [{ path: /^tarn-/ }] })
  })

  it('splits rows over files, which can be discarded', async () => {
    const { write, directory } = await testTable()
    const { files, rows } = await write('FROM range(50000) t(i)', { rowsPerFile: 10_000 })
    expect([rows, files.length >= 4]).toEqual([50_000, true])
    await discardFiles(directory, files)
    expect(parquetFiles(directory)).toEqual([])
  })

  it('reads back awkward partition values, in a folder with an awkward name', async () => {
    const { append, read } = await testTable(`it's [a] p=1 100%`)
    const values = ['a/b', 'A/b', '..', 'x=1 %20 é*?', 'NULL', '__HIVE_DEFAULT_PARTITION__', `'"\\`, null, '']
    const rows = values.map((value, i) => `(${i}, ${value === null ? 'NULL' : `$$${value}$$`})`)
    const snapshot = await append(`FROM (VALUES ${rows}) t(file_index, p)`, { partitionColumns: ['p'] })
    expect((await read(snapshot, {}, 'SELECT p FROM scan ORDER BY file_index')).flat()).toEqual([
      ...values.slice(0, -1),
      null,
    ])
    expect(await read(snapshot, {}, `FROM scan WHERE p = '..'`)).toEqual([[2, '..']])
    expect(snapshot.files.find((file) => file.partitionValues.p === 'a/b')!.path).toMatch(/^p=a%252Fb\/tarn-/)
  })

  it('logs typed partition values as the protocol spells them', async () => {
    const { append, read } = await testTable()
    const snapshot = await append(
      `SELECT 1 AS x, DATE '2024-02-29' AS d, TIMESTAMP '2024-01-01 01:02:03.5' AS t, true AS b, '-inf'::DOUBLE AS f`,
      { partitionColumns: ['t', 'd', 'b', 'f'] },
    )
    const t = '2024-01-01T01:02:03.500000Z'
    expect(snapshot.files[0]!.partitionValues).toEqual({ d: '2024-02-29', t, b: 'true', f: '-Infinity' })
    expect(await read(snapshot)).toEqual([[1, new Date('2024-02-29'), new Date(t), true, -Infinity]])
  })

  it.each([{}, { partitionColumns: ['p'] }])(
    'leaves only older files when a write fails (%o)',
    async (options) => {
      const { write, directory } = await testTable()
      await write('SELECT 1 AS p, 1 AS x', options)
      const before = parquetFiles(directory)
      const failing = `SELECT i % 2 AS p, if(i = 700000, error('bad row'), i) AS x FROM range(800000) t(i)`
      await expect(write(failing, options)).rejects.toThrow('bad row')
      expect(parquetFiles(directory)).toEqual(before)
    },
  )

  it('leaves no file when cancelled', async () => {
    const { database, directory } = await testTable()
    const writing = database.withConnection({ signal: AbortSignal.timeout(150) }, (connection) =>
      writeFiles(connection, directory, 'FROM range(100000000000) t(i)'),
    )
    await expect(writing).rejects.toThrow()
    expect(readdirSync(database.root, { recursive: true }).filter((name) => name !== 'table')).toEqual([])
  })
})

it('names no partition folder so that it ends in a dot or a space, which Windows would drop', async () => {
  const values = ['Inc', 'Inc ', 'Inc.', 'Inc..', 'Inc._', 'Inc.__', 'Inc_', '.', 'a.\nb']
  const { append, read } = await testTable()
  const snapshot = await append(
    `SELECT unnest(${listLiteral(values)}) AS p, unnest(range(${values.length})) AS n`,
    { partitionColumns: ['p'] },
  )
  const folders = snapshot.files.map((file) => decodeURIComponent(file.path.split('/')[0]!))
  expect(new Set(folders).size).toBe(values.length)
  expect(folders.filter((folder) => /[. ]$/.test(folder))).toEqual([])
  expect((await read(snapshot, {}, 'SELECT p FROM scan ORDER BY n')).flat()).toEqual(values)
})
