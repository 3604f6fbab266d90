import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, it, vi } from 'vitest'
import { startTarn, tarn } from '../../testing/command'
import { temporaryFolder, writeFiles } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'
import { hasSignals, serve } from './testing/processes'

const breaking = (seconds: string) =>
  `SELECT date_diff('hour', now(), t) AS hours FROM (SELECT to_timestamp(${seconds}) t FROM range(2))`
/** One call of one function, which takes minutes and little memory. */
const UNSTOPPABLE = "SELECT levenshtein(repeat('a', 400000), repeat('b', 400000 + range)) FROM range(1)"

describe('an internal error of DuckDB', () => {
  it('fails only its query: one beside it, a later one and a kept result all work', async () => {
    const lake = await openLakehouse()
    const { database } = lake.workspace.lakehouse
    await lake.call('sql.run', { id: 'kept', sql: 'FROM range(3)' })
    await database.withConnection({}, async (beside) => {
      await beside.run('CREATE TABLE only_in_the_old_instance AS SELECT 5 AS n')
      await expect(lake.query(breaking('9e12 + range'))).rejects.toThrow(
        /^DuckDB met an internal error: Unable to subtract ICU calendar part\.$/,
      )
      expect(await beside.value('FROM only_in_the_old_instance')).toBe(5)
    })
    expect(
      await database.withConnection({}, (later) =>
        later.count("FROM duckdb_tables() WHERE database_name = 'memory'"),
      ),
    ).toBe(0)
    expect(await lake.call('grid.summary', { dataset: { kind: 'query', id: 'kept' } })).toMatchObject({
      totalRows: 3,
    })
  })

  it.runIf(hasSignals)(
    'does not end tarn watch, which builds the table once its file is mended',
    async () => {
      const root = temporaryFolder({
        'Files/a.csv': 'n\n9000000000000\n',
        'pipelines/p/pipeline.yaml': `format: 1
sources: { a: { files: Files/a.csv, columns: { n: { type: long } } } }
tables: { ages: { layer: gold } }`,
        'pipelines/p/ages.sql': breaking('(SELECT n FROM a) + range'),
      })
      const watch = startTarn(['watch', root])
      await watch.printed('stderr', 'DuckDB met an internal error')
      writeFiles(root, { 'Files/a.csv': 'n\n1\n' })
      await watch.printed('stdout', 'succeeded')
      expect((await tarn('query', root, 'SELECT count(*) AS n FROM ages', '--format', 'csv')).stdout).toBe(
        'n\n2\n',
      )
    },
  )
})

it('stops a query whose lists outgrow the memory limit, which DuckDB does not count', async () => {
  // Left alone, it would end by itself at about 1.5 GB.
  const sql = 'SELECT len(range(10000000))'
  const { ended } = startTarn(['query', temporaryFolder(), sql], { TARN_MEMORY_LIMIT: '200MB' })
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('the limit of 200MB') })
})

describe.runIf(hasSignals)('a function that ignores Cancel', () => {
  it('is left behind: the run is cancelled, other queries work, and the server can be stopped', async () => {
    const root = temporaryFolder({
      'pipelines/p/pipeline.yaml': 'format: 1\ntables: { slow: { layer: gold } }',
      'pipelines/p/slow.sql': UNSTOPPABLE.replace(' FROM', ' AS n FROM'),
    })
    const { ask, child, ended } = await serve(root)
    const run = ask('runs.start')
    await vi.waitFor(async () => expect(JSON.stringify(await ask('runs.list'))).toContain('running'), 60_000)
    await sleep(1000)
    await ask('runs.cancel')
    expect(await run).toMatchObject({ value: [{ status: 'cancelled' }] })
    expect(await ask('sql.run', { id: 'a', sql: 'SELECT 1' })).toMatchObject({ ok: true })
    child.kill('SIGTERM')
    expect(await ended).toMatchObject({ code: 0 })
  })
})
