import { existsSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { DuckDBConnection } from '@duckdb/node-api'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { fileLiteral, targetLiteral } from '../duckdb/quote'
import { temporaryFolder } from '../testing/fixtures'
import { openLakehouse, stepOf } from '../testing/lakehouse'
import { readings, readingsPipeline } from '../testing/readings-pipeline'
import { longPaths, nativePath, withoutWindowsMarks } from './long-paths'

/** Like the mark of Windows, it makes another path to the same file, which Node does not take for the same. */
const MARK = '/proc/self/root'

/** Fails, as Windows would, each query that names a path in `root` of `limit` characters or more without the mark. */
function imitateWindows(root: string, limit: number) {
  const unmarkedPaths = new RegExp(`'(${root}/[^']*)'`, 'g')
  const run = DuckDBConnection.prototype.runAndReadAll
  const spies = [
    vi.spyOn(longPaths, 'limit').mockReturnValue(limit),
    vi.spyOn(longPaths, 'mark').mockImplementation((file) => MARK + file),
    vi.spyOn(longPaths, 'unmark').mockImplementation((text) => text.replaceAll(MARK, '')),
    vi.spyOn(DuckDBConnection.prototype, 'runAndReadAll').mockImplementation(function (
      this: DuckDBConnection,
      sql,
    ) {
      const opensFiles = /\b(read_\w+|parquet_\w+|COPY )\(/.test(sql) && !sql.includes('json_serialize_sql')
      const tooLong = [...sql.matchAll(unmarkedPaths)].find(([, file]) => file!.length >= limit)
      return opensFiles && tooLong ? Promise.reject(new Error(`Too long: ${sql}`)) : run.call(this, sql)
    }),
  ]
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()))
}

describe.runIf(process.platform === 'linux')('a lakehouse whose paths are too long for Windows', () => {
  it('is loaded, kept up and queried, and stores and shows no mark', async () => {
    const root = temporaryFolder()
    imitateWindows(root, root.length)
    const lake = await openLakehouse(
      {
        ...readingsPipeline({
          by_sensor: {
            sql: 'SELECT sensor, value::DOUBLE AS value FROM readings',
            partition_by: ['sensor'],
            expectations: [{ name: 'small', check: 'value < 4', action: 'warn' }],
          },
        }),
        'Files/a.csv': readings('x,2024-01-01,1', 'y,2024-01-01,4', 'y,2024-01-01,many'),
      },
      root,
    )
    await lake.run()
    lake.write({ 'Files/b.csv': readings('x,2024-01-02,2') })
    const run = await lake.run()
    expect(stepOf(run, 'readings').status).toBe('succeeded')
    await lake.call('upkeep.optimize', { table: 'by_sensor' })
    expect(await lake.tuples('SELECT sensor, sum(value) FROM by_sensor GROUP BY 1 ORDER BY 1')).toEqual([
      ['x', 3],
      ['y', 4],
    ])
    expect(await lake.tuples('SELECT DISTINCT _source_path FROM readings ORDER BY 1')).toEqual([
      ['Files/a.csv'],
      ['Files/b.csv'],
    ])
    expect((await lake.dataFiles('by_sensor')).map((file) => path.posix.dirname(file)).sort()).toEqual([
      'sensor=x',
      'sensor=y',
    ])
    const listing = lake.listing().map(String)
    for (const kind of [/checkpoint\.parquet$/, /rejected-.*parquet$/, /by_sensor\.small\.parquet$/])
      expect(listing).toContainEqual(expect.stringMatching(kind))
    for (const file of listing.filter((file) => file.endsWith('.json')))
      expect(lake.read(file)).not.toContain(root)
  })

  it('has its plain files read, where only some paths are too long', async () => {
    const root = temporaryFolder()
    const deep = `Files/sales/shop=${'a'.repeat(40)}`
    imitateWindows(root, root.length + 40)
    const lake = await openLakehouse(
      { [`${deep}/_keep`]: '', 'Files/sales/shop=b/_keep': '', [`Files/${'c'.repeat(40)}.parquet`]: 'torn' },
      root,
    )
    await lake.workspace.lakehouse.database.withConnection({}, async (connection) => {
      for (const [n, folder] of [deep, 'Files/sales/shop=b'].entries())
        await connection.run(`COPY (SELECT ${n} AS n) TO ${targetLiteral(`${root}/${folder}/part.parquet`)}`)
    })
    const rows = [
      [0, 'a'.repeat(40)],
      [1, 'b'],
    ]
    for (const from of ['sales', "'Files/sales/*/*.parquet'", "read_parquet('Files/sales')"])
      expect(await lake.tuples(`SELECT n, shop FROM ${from} ORDER BY n`)).toEqual(rows)
    const [named] = await lake.query(`SELECT (SELECT n FROM read_parquet('${deep}/part.parquet'))`)
    expect(named).toEqual({ [`(SELECT n FROM read_parquet('${deep}/part.parquet'))`]: 0 })
    const message = await lake.query("FROM 'Files/c*.parquet'").catch((error: Error) => error.message)
    expect(message).toContain('too small to be a Parquet file')
    expect(message).not.toContain(MARK)
  })

  it('still reaches nothing outside the folder', async () => {
    const outside = temporaryFolder({ 'private.csv': 'n\n2\n' })
    const root = temporaryFolder({ 'Files/own/a.csv': 'n\n1\n' })
    symlinkSync(outside, path.join(root, 'Files/link'))
    imitateWindows(root, 1)
    const lake = await openLakehouse({}, root)
    expect(await lake.tuples("FROM 'Files/*/*.csv'")).toEqual([[1]])
    await expect(lake.query(`FROM '${MARK}${outside}/private.csv'`)).rejects.toThrow(
      'outside the open folder',
    )
    for (const folder of [outside, `${root}/Files/link`]) {
      for (const sql of [
        `FROM read_csv(${fileLiteral(`${folder}/private.csv`)})`,
        `COPY (SELECT 1) TO ${targetLiteral(`${folder}/new.csv`)}`,
      ]) {
        const job = lake.workspace.lakehouse.database.withConnection({}, (connection) => connection.run(sql))
        await expect(job).rejects.toThrow('Permission Error')
      }
    }
    expect(existsSync(path.join(outside, 'new.csv'))).toBe(false)
  })

  it('leaves a path unmarked until it may reach the limit', () => {
    imitateWindows('/lake', 10)
    expect([nativePath('/lake/abc'), nativePath('/lake/abcd'), nativePath('/lake', 5)]).toEqual([
      '/lake/abc',
      `${MARK}/lake/abcd`,
      `${MARK}/lake`,
    ])
  })
})

it.each([String.raw`C:\lake\a.csv`, String.raw`\\server\share\a.csv`])('takes the mark off %s', (file) => {
  const marked = path.win32.toNamespacedPath(file)
  expect(marked).toContain('?')
  expect(withoutWindowsMarks(`Cannot open "${marked}"`)).toBe(`Cannot open "${file}"`)
  expect(withoutWindowsMarks(JSON.stringify(marked))).toBe(JSON.stringify(file))
})
