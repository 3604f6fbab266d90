import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import type { ChartSpec } from '@shared/chart-spec'
import type { Filter } from '@shared/contract/grid'
import { testTable } from '../../delta/testing/tables'
import { openLakehouse } from '../../testing/lakehouse'

/** File f holds n = 10f to 10f + 9, on day f + 1 of January, in the partition p = f. Only file 2 has nulls. */
const rowsOf = (file: number) => `
  SELECT n::INTEGER AS n, 'p${file}' AS p, printf('%02d', n) AS text, n / 4 AS x, (n / 4)::DECIMAL(9, 2) AS d,
    TIMESTAMP '2024-01-0${file + 1}' + INTERVAL (n % 10) HOUR AS ts, nullif(n, 25) AS gap, 9007199254740993 + n AS big
  FROM range(${10 * file}, ${10 * file + 10}) AS r(n)`

async function fourFiles() {
  const table = await testTable('t')
  for (const file of [0, 1, 2, 3]) await table.append(rowsOf(file), { partitionColumns: ['p'] })
  const { files } = (await table.store.latest(table.directory))!
  const damage = (...numbers: number[]) =>
    numbers.forEach((file) => writeFileSync(path.join(table.directory, files[file]!.path), 'damaged'))
  return { table, damage, lake: await openLakehouse({}, table.database.root) }
}

describe('file skipping', () => {
  it('lets SQL answer while the files that cannot match are damaged', async () => {
    const { lake, damage } = await fourFiles()
    damage(0, 1, 3)
    await expect(lake.tuples('SELECT sum(n) FROM t')).rejects.toThrow()
    const counts = {
      "t WHERE p = 'p2'": 10,
      't WHERE n IN (21, 22) OR n = 29': 3,
      't WHERE 19 < N AND n <= 24 AND random() < 2': 5,
      "t WHERE text = '27'": 1,
      't WHERE x BETWEEN 5 AND 5.5': 3,
      't WHERE d = 5.25': 1,
      "t WHERE ts >= DATE '2024-01-03' AND ts < '2024-01-03 04:00'": 4,
      't WHERE gap IS NULL': 1,
      't WHERE n < -1': 0,
      't AT (VERSION => 2) WHERE n >= 20': 10,
      "t a JOIN t b ON a.n < b.n WHERE a.p = 'p2' AND b.n = 23": 3,
    }
    for (const [from, count] of Object.entries(counts)) {
      expect(await lake.tuples(`SELECT count(*) FROM ${from}`).catch(String), from).toEqual([[count]])
    }
  })

  it('lets the grid filter while they are damaged', async () => {
    const { lake, damage } = await fourFiles()
    damage(0, 1, 3)
    const dataset = { kind: 'table', name: 't' } as const
    const firstRows: [Filter, number, string][] = [
      [{ column: 'p', operator: '=', value: 'p2' }, 10, '20'],
      [{ column: 'ts', operator: '=', value: '2024-01-03' }, 10, '20'],
      [{ column: 'n', operator: 'between', value: '22', to: '24' }, 3, '22'],
      [{ column: 'gap', operator: 'null' }, 1, '25'],
    ]
    for (const [filter, matchingRows, first] of firstRows) {
      const view = { dataset, filters: [filter] }
      expect(await lake.call('grid.summary', view)).toMatchObject({ totalRows: 40, matchingRows })
      expect((await lake.call('grid.page', { ...view, sort: [], offset: 0, limit: 1 })).rows[0]?.[0]).toBe(
        first,
      )
    }
  })

  it('lets a chart zoom while they are damaged', async () => {
    const { lake, damage } = await fourFiles()
    const spec = {
      title: 'n',
      type: 'line',
      table: 't',
      x: 'ts',
      grain: 'day',
      y: [{ column: 'n', aggregate: 'sum' }],
    } satisfies ChartSpec
    const { extent } = await lake.call('chart.data', { spec })
    expect(extent).toEqual({ from: Date.UTC(2024, 0, 1), to: Date.UTC(2024, 0, 4) })
    damage(0, 1, 3)
    const day = Date.UTC(2024, 0, 3)
    const zoomed = await lake.call('chart.data', { spec, range: { from: day, to: day + 1000 } })
    expect(zoomed).toMatchObject({ extent, points: [{ x: day, cells: ['245'] }] })
  })

  it('gives what the same SQL gives without a Delta table', async () => {
    const { lake } = await fourFiles()
    const plain = `WITH t AS (${[0, 1, 2, 3].map(rowsOf).join(' UNION ALL ')} ORDER BY n)`
    for (const from of [
      't WHERE text = 9',
      't WHERE big = 9007199254741003',
      't WHERE big <= 9007199254741023',
      "t WHERE p = 'P1' COLLATE NOCASE",
      't WHERE n = 5 OR length(text) = 2',
      't WHERE NOT n < 30',
      't WHERE n NOT IN (1, 2)',
      't WHERE n NOT BETWEEN 1 AND 2',
      't WHERE n > 9.5 AND x <= 2.5 AND d >= 2.50',
      't a(gap, q, r, s, u, v, n) WHERE n IS NULL',
      't a, t b WHERE a.n = 1',
      't a LEFT JOIN t b ON a.n = b.n WHERE b.n IS NULL',
      't a POSITIONAL JOIN (FROM range(35)) WHERE a.n > 30 AND range IS NULL',
      '(SELECT 15 AS m) ASOF JOIN t ON m >= n WHERE n < 5',
      't WHERE n = 1 AND EXISTS (FROM t b WHERE t.n = 1 AND b.gap = 39)',
      't WHERE n = 1 AND x < (SELECT max(x) FROM t) - 5',
    ]) {
      const sql = `SELECT count(*) FROM ${from}`
      expect(await lake.tuples(sql), from).toEqual(await lake.tuples(`${plain} ${sql}`))
    }
  })

  it("allows for other writers' cut maxima, and for the NaN that they leave out", async () => {
    const table = await testTable('t')
    await table.append(
      `SELECT 'abcdef' AS s, TIMESTAMP '2024-01-01 00:00:00.0009' AS ts, unnest([1, 'nan'::DOUBLE]) AS x`,
    )
    const { add } = table.actions(0).find((action) => action.add)
    writeFileSync(
      path.join(table.directory, 'part.parquet'),
      readFileSync(path.join(table.directory, add.path)),
    )
    const bounds = { s: 'abc', ts: '2024-01-01T01:00:00.000+01:00', x: 1 }
    const stats = JSON.stringify({ numRecords: 2, minValues: bounds, maxValues: bounds })
    await table.commitRaw(
      1,
      { remove: { path: add.path, dataChange: true } },
      { add: { ...add, path: 'part.parquet', stats } },
    )
    const lake = await openLakehouse({}, table.database.root)
    const where = "s = 'abcdef' AND ts > '2024-01-01 00:00:00.0005' AND x > 5"
    expect(await lake.tuples(`SELECT count(*) FROM t WHERE ${where}`)).toEqual([[1]])
  })
})

describe('a snapshot', () => {
  it('is kept by version, and the next is built on it without reading the earlier commits', async () => {
    const { table } = await fourFiles()
    const { store, directory } = table
    const latest = await store.latest(directory)
    for (const version of [0, 1, 2]) writeFileSync(table.commitFile(version), 'damaged')
    expect(await store.latest(directory)).toBe(latest)
    expect((await table.append(rowsOf(4), { partitionColumns: ['p'] })).files).toHaveLength(5)
    expect(await store.at(directory, 3)).toBe(latest)
    rmSync(directory, { recursive: true })
    expect((await table.append('SELECT 1 AS other')).files).toHaveLength(1)
  })
})
