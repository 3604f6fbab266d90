import { readFileSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { gzipSync, zstdCompressSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse, stepOf, type TestLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'

/** The last row as text, and the warnings. */
function ask(lake: TestLakehouse, sql: string) {
  return lake.workspace.lakehouse.withQuery(sql, {}, async (connection, relation) => ({
    last: (await connection.tuples(`SELECT COLUMNS(*)::VARCHAR FROM (${relation.sql})`)).at(-1),
    warnings: relation.warnings!.join('\n'),
  }))
}

/** Past the rows by which DuckDB types a column. */
const late = (usual: string, last: string) => `v\n${`${usual}\n`.repeat(30_000)}${last}\n`

describe('a file named in SQL', () => {
  it('gives each value exactly, as text, or with a warning', async () => {
    const cases: [name: string, content: string, value: string, warning?: string][] = [
      ['plain.csv', 'v\n0.30000000000000004\n1e-05\n0.5\n', '0.5'],
      ['ids.csv', 'v\n9007199254740993\n', '9007199254740993'],
      ['money.csv', 'v\n0.10\n71234000000000505.27\n', '71234000000000505.27'],
      ['sim.csv', 'v\n89440000000000000011\n', '89440000000000000011'],
      ['lots.csv', 'v\n4471\n12E3\n', '12E3', 'v is read as text'],
      ['hex.csv', 'v\n1\n0x10\n', '0x10', 'v is read as text'],
      ['fraction.csv', late('1', '1.5'), '1.5'],
      ['zip.csv', late('90210', '01234'), '01234', 'v is read as text'],
      ['time.csv', late('2024-01-15', '2024-01-16 09:30:00'), '2024-01-16 09:30:00'],
      ['zone.csv', late('2024-01-15 09:30:00', '2024-01-15 09:30:00+02:00'), '2024-01-15 07:30:00+00'],
      [
        'nanos.csv',
        'v\n2024-01-15 09:30:00.123456789\n',
        '2024-01-15 09:30:00.123456',
        'cut to microseconds',
      ],
      ['order.csv', 'v\n01/02/2024\n', '2024-02-01', 'is a guess'],
      ['settled.csv', 'v\n13/02/2024\n01/02/2024\n', '2024-02-01'],
      ['empty.csv', 'v,n\nx,1\n"",2\n', ''],
      ['quoted.csv', 'v,n\n"",1\nx,""\n', 'x', 'Empty text ("") was read as null'],
      [
        'zones.csv',
        'v\n2024-01-15 09:30:00+02:00\n2024-01-15 09:30:00\n',
        '2024-01-15 09:30:00+00',
        '2024-01-15 09:30:00 in v has no time zone, and was taken as UTC',
      ],
      ['hash.csv', 'v,w\n#1,2\n3,x#y\n4,5\n6,7\n', '6', 'as a comment'],
      ['title.csv', 'Report\nv,w\n1,2\n3,4\n', '3', '1 line at the top'],
      ['sim.jsonl', '{"v":89440000000000000011}\n', '89440000000000000011'],
      ['ids.jsonl', '{"v":9007199254740993,"w":0.30000000000000004}\n', '9007199254740993'],
      [
        'money.jsonl',
        '{"v":1.5,"w":{"x":71234000000000505.27}}\n',
        '1.5',
        '71234000000000505.27 in x was rounded',
      ],
      ['order.jsonl', '{"v":"01-02-03"}\n', '2001-02-03', 'is a guess'],
      ['fraction.jsonl', `${'{"v":1}\n'.repeat(30_000)}{"v":1.5}\n`, '1.5'],
    ]
    const lake = await openLakehouse(
      Object.fromEntries(cases.map(([name, content]) => [`Files/${name}`, content])),
    )
    for (const [name, , value, warning] of cases) {
      const { last, warnings } = await ask(lake, `SELECT v FROM 'Files/${name}'`)
      expect.soft(last, name).toEqual([value])
      expect.soft(warnings, name).toMatch(warning ?? /^$/)
    }
  })

  it("keeps DuckDB's types for SQL that needs them, and says what they change", async () => {
    const lake = await openLakehouse({ 'lots.csv': 'lot;n\n12E3;1\n4471;2\n' })
    expect(
      await ask(lake, "SELECT sum(lot) FROM read_csv(\n'lots' || '.csv', -- a comment, too\n delim := ';')"),
    ).toEqual({
      last: ['16471.0'],
      warnings: 'lots.csv: 12E3 in lot looks like a code, but was read as a number.',
    })
    expect(
      (await ask(lake, "SELECT lots.lot, filename LIKE '%lots.csv' FROM 'lots.csv' WHERE n = 1")).last,
    ).toEqual(['12E3', 'true'])
    expect(
      await ask(lake, "FROM read_csv('lots.csv', header = true, columns = {a: 'INT', b: 'INT'}) LIMIT 1"),
    ).toEqual({
      last: ['12000', '1'],
      warnings: '',
    })
    expect((await lake.query("DESCRIBE 'lots.csv'"))[0]).toMatchObject({ column_type: 'VARCHAR' })
    await expect(lake.query("SELECT\n  nope FROM 'lots.csv'")).rejects.toMatchObject({
      details: { line: 2, column: 3 },
    })
  })

  it("keeps the folder's own path out of a column's name", async () => {
    const lake = await openLakehouse({ 'a.csv': 'n\n2\n' }, path.join(temporaryFolder({}), "Jo's lake [1]"))
    const [row] = await lake.query(
      "SELECT (SELECT max(n) FROM 'a.csv'), (SELECT min(n) FROM read_csv('a.csv')), 1 AS one",
    )
    expect(Object.values(row!)).toEqual([2, 2, 1])
    expect(Object.keys(row!).join()).toMatch(/FROM "a\.csv".*read_csv\('a\.csv'\).*,one$/)
  })

  it('fails on a decimal that DuckDB would garble, only where it is used', async () => {
    const wide = readFileSync(
      path.resolve(import.meta.dirname, '../../../../test/misread/files/wide-decimal/p40.parquet'),
    )
    const lake = await openLakehouse({ 'p.parquet': wide })
    expect(await lake.tuples("SELECT sum(p.k) FROM 'p.parquet'")).toEqual([[3]])
    for (const sql of ["FROM 'p.parquet'", "SELECT k FROM read_parquet(['*.parquet']) WHERE x > 0"])
      await expect(lake.query(sql)).rejects.toThrow('The column x is a decimal of more than 38 digits')
  })

  it("is held to the reader's limits, in a query and in a pipeline", async () => {
    const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`
    const lake = await openLakehouse({
      'deep/d.json': deep,
      'd.json.gz': gzipSync(deep),
      'd.json.zst': zstdCompressSync(deep),
      'late.jsonl': `{"a":"cut\n${deep}\n`,
      'cut.jsonl': `${'{"a":{"b":1\n'.repeat(300)}{"a":"${'['.repeat(300)}"}\n`,
      'bomb.csv.gz': Buffer.concat(Array<Buffer>(300).fill(gzipSync(`${'x'.repeat(2 ** 20)}\n`))),
      ...pipelineFiles('p', { t: { sql: "SELECT count(*) AS n FROM 'deep/d.json'" } }),
    })
    for (const from of [
      "'deep/d.json'",
      "'d.json.gz'",
      "read_json('d.json.' || 'zst')",
      "read_json('deep')",
      "read_json_objects('*/*.json')",
      "read_ndjson('late.jsonl', ignore_errors = true)",
      "(DESCRIBE 'deep/d.json')",
    ])
      await expect.soft(lake.query(`SELECT count(*) FROM ${from}`), from).rejects.toThrow('200 levels')
    await expect(lake.query("FROM 'bomb.csv.gz'")).rejects.toThrow('unpacks to more than 256 MB')
    expect(
      await lake.tuples("SELECT count(*) FROM read_ndjson_objects('cut.jsonl', ignore_errors = true)"),
    ).toEqual([[301]])
    expect(stepOf((await lake.attempt())[0]!, 't').error?.message).toContain('200 levels')
  })

  it('lists no name beyond a link that leads out of the folder', async () => {
    const parent = temporaryFolder({ 'outside/secret.txt': 'x', 'outside/sub/secret.csv': 'n\n1\n' })
    const lake = await openLakehouse({ 'Files/a.csv': 'n\n2\n' }, path.join(parent, 'lake [1]'))
    symlinkSync(path.join(parent, 'outside'), path.join(lake.root, 'link'), 'junction')
    const warnings = 'Passed over link: it leads outside the open folder.'
    for (const call of ["read_blob('*/**')", "read_text(['*/*'])"])
      expect(await ask(lake, `SELECT list(parse_filename(filename)) FROM ${call}`)).toEqual({
        last: ['[a.csv]'],
        warnings,
      })
    expect(await ask(lake, "SELECT count(*) FROM read_text('*/*.txt')")).toEqual({ last: ['0'], warnings })
    expect(await ask(lake, "SELECT sum(n) FROM '*/**/*.csv'")).toEqual({ last: ['2'], warnings })
    await expect(lake.query("SELECT filename FROM read_blob('li' || 'nk/*')")).rejects.toThrow('outside')
  })
})

it('keeps the values of a CSV view, and warns of what it cannot keep', async () => {
  const lake = await openLakehouse({
    'pipelines/p/pipeline.yaml': 'format: 1\nviews: { lots: lots.csv }\ntables: { t: { layer: gold } }\n',
    'pipelines/p/lots.csv': 'lot,amount,day\n12E3,71234000000000505.27,01/02/2024\n',
    'pipelines/p/t.sql': 'SELECT lot, amount::VARCHAR AS amount FROM lots',
  })
  expect(stepOf(await lake.run(), 't').warnings).toContainEqual(expect.stringContaining('01/02/2024 in day'))
  expect(await lake.tuples('FROM t')).toEqual([['12E3', '71234000000000505.27']])
})
