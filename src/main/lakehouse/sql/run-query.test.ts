import { symlinkSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { toProblem } from '@shared/errors'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'
import { pipelineFiles } from '../../testing/readings-pipeline'

/** The table t, whose versions 0, 1 and 2 hold 10, 20 and 30, committed on 1, 2 and 3 January 2025. */
async function versionedLakehouse() {
  const lake = await openLakehouse()
  for (const version of [0, 1, 2]) {
    lake.write(pipelineFiles('p', { t: { sql: `SELECT ${10 * (version + 1)} AS n` } }))
    await lake.run()
    const log = `Tables/t/_delta_log/${String(version).padStart(20, '0')}.json`
    const time = `"timestamp":${Date.UTC(2025, 0, version + 1)}`
    lake.write({ [log]: lake.read(log).replace(/"timestamp":\d+/, time) })
  }
  return openLakehouse({}, lake.root)
}

const problemOf = (attempt: Promise<unknown>) => attempt.then(() => null, toProblem)

describe('a query', () => {
  it('reads earlier versions, by number and by time, several at once', async () => {
    const lake = await versionedLakehouse()
    expect(await lake.tuples('SELECT t.n FROM t AT (VERSION => 0)')).toEqual([[10]])
    expect(
      await lake.tuples(
        `SELECT 'é😀', a.m, b.n, t.n FROM T a(m) at /* ) */ (version => (2 - 2)), "t" AS b AT (VERSION => 1), t;`,
      ),
    ).toEqual([['é😀', 10, 20, 30]])
    for (const [time, n] of [
      ["'2025-01-01'", 10],
      ["TIMESTAMP '2025-01-02 23:59:59.999'", 20],
      ["'2025-01-03 00:30:00+01'", 20],
      ['now()', 30],
    ])
      expect(await lake.tuples(`FROM t AT (TIMESTAMP => ${time})`)).toEqual([[n]])

    for (const [sql, message] of [
      ['FROM t AT (VERSION => 3)', 't has no version 3'],
      ['FROM t AT (VERSION => 0.6)', 't has no version 0.6'],
      ["FROM t AT (TIMESTAMP => '2024-12-31')", 'no version from 2024-12-31'],
      ['FROM t AT (VERSION => (SELECT 1))', 'subquery'],
      ['WITH t AS (SELECT 1) FROM t AT (VERSION => 0)', 'only to a Delta table'],
    ] as const)
      await expect(lake.query(sql)).rejects.toThrow(message)
    expect((await problemOf(lake.query('SELECT * FROM t VERSION AS OF 1')))?.hint).toContain(
      'AT (VERSION => 3)',
    )

    lake.write(pipelineFiles('q', { old: { sql: 'SELECT *\nFROM t AT (VERSION => 0)' } }))
    expect((await lake.call('pipelines.list', {})).find(({ name }) => name === 'q')?.error).toMatchObject({
      message: 'A pipeline cannot read an earlier version of t.',
      file: 'pipelines/q/old.sql',
      line: 2,
    })
  })

  it('places each error at its line and character, in the text as it was typed', async () => {
    const lake = await versionedLakehouse()
    lake.write({ 'Files/a.csv': 'word\nten\n' })
    for (const [marked, message] of [
      ["SELECT 'é😀'\nFROM t WHERE 'é😀' = ▸FROM", 'syntax error'],
      ["SELECT 'é😀',\n  'é😀', ▸nope FROM t", '"nope" not found'],
      ["SELECT 'é😀' FROM ▸missing", 'no table named missing'],
      ["FROM t AT (\nVERSION => 0), 'Files/a.csv' WHERE 'é' = ▸nope", '"nope" not found'],
      ["SUMMARIZE SELECT 'é', ▸nofn(1)", 'nofn does not exist'],
      ["SELECT 'é😀', ▸CAST(word AS INT) FROM 'Files/a.csv'", "Could not convert string 'ten'"],
    ] as const) {
      const lines = marked.slice(0, marked.indexOf('▸')).split('\n')
      expect
        .soft(await problemOf(lake.call('sql.run', { id: 'q', sql: marked.replace('▸', '') })))
        .toMatchObject({
          message: expect.stringContaining(message),
          line: lines.length,
          column: [...lines.at(-1)!].length + 1,
        })
    }
  })

  it('describes, summarizes and lists tables', async () => {
    const lake = await versionedLakehouse()
    expect(await lake.query('DESCRIBE t; -- done')).toMatchObject([
      { column_name: 'n', column_type: 'INTEGER' },
    ])
    expect(await lake.query('SUMMARIZE t')).toMatchObject([{ min: '30', max: '30', count: 1 }])
    expect(await lake.query('show tables')).toMatchObject([
      { name: 't', layer: 'silver', rows: 1, version: 2 },
    ])
    expect(await lake.tuples('SELECT name FROM (SHOW ALL TABLES)')).toEqual([['t']])
    expect(await (await openLakehouse()).query('SHOW TABLES')).toEqual([])
    await expect(lake.query('SHOW DATABASES')).rejects.toThrow('cannot be shown')
  })

  it('takes paths from the open folder, in pipelines too', async () => {
    const lake = await openLakehouse(
      {
        'Files/a.csv': 'n\n1\n',
        "Files/é's.csv": 'n\n2\n',
        ...pipelineFiles('p', { total: { sql: "SELECT sum(n)::INT AS n FROM 'Files/*.csv'" } }),
      },
      path.join(temporaryFolder(), "Ann's [old] lake"),
    )
    expect(await lake.tuples("SELECT a.n FROM 'Files/a.csv'")).toEqual([[1]])
    expect(await lake.tuples(`FROM read_csv(['./Files/é''s.csv', 'Files/' || 'a.csv'])`)).toEqual([[2], [1]])
    await lake.run()
    expect(await lake.tuples("FROM read_parquet('Tables/total/*.parquet')")).toEqual([[3]])
    lake.write({ 'Files/b.csv': 'n\n4\n' })
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[7]])
  })

  it('reads nothing outside the folder, and writes nothing into it', async () => {
    const parent = temporaryFolder({ 'outside/a.csv': 'n\n1\n' })
    const lake = await openLakehouse({ 'Files/a.csv': 'n\n2\n' }, path.join(parent, 'lake'))
    symlinkSync(path.join(parent, 'outside'), path.join(lake.root, 'link'), 'junction')
    const before = lake.listing()
    for (const sql of [
      "FROM '../outside/a.csv'",
      `FROM read_text('${path.join(parent, 'outside/a.csv')}')`,
      "FROM 'link/a.csv'",
      "FROM read_csv('Files/' || '../../outside/a.csv')",
      "FROM read_csv('li' || 'nk/a.csv')",
      "COPY (SELECT 1) TO 'Files/b.csv'",
      'CREATE TABLE t AS SELECT 1',
    ])
      await expect
        .soft(lake.call('sql.run', { id: 'q', sql }), sql)
        .rejects.toThrow(/outside|Cannot access|Only a SELECT/)
    await expect(lake.call('sql.run', { id: 'q', sql: "FROM glob('*/*')" })).rejects.toThrow('glob')
    await lake.call('sql.run', { id: 'q', sql: "FROM 'Files/a.csv'" })
    expect(lake.listing()).toEqual(before)
  })
})
