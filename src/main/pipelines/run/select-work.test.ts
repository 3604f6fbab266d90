import { describe, expect, it } from 'vitest'
import type { Run } from '@shared/contract/runs'
import { staleUpstream } from '@shared/stale-upstream'
import { openLakehouse, stepOf } from '../../testing/lakehouse'

const source = (name: string) =>
  `format: 1\nsources:\n  ${name}: { files: Files/*.csv, columns: { n: { type: long } } }\n`
const REPORT = `format: 1
parameters:
  least: { value: 0 }
tables:
  total: { layer: gold }
  other: { layer: gold }
`

async function chain() {
  const lake = await openLakehouse({
    'Files/a.csv': 'n\n1\n5\n',
    'pipelines/load/pipeline.yaml': `${source('raw')}tables:\n  unread: { layer: gold, from: raw }\n`,
    'pipelines/report/pipeline.yaml': REPORT,
    'pipelines/report/total.sql': 'SELECT sum(n) AS n FROM raw WHERE n >= $least',
    'pipelines/report/other.sql': 'SELECT 1 AS one',
  })
  await lake.run()
  return lake
}

const tablesOf = (runs: Run[]) => runs.flatMap(({ steps }) => steps.map(({ table }) => table))

describe('choosing what runs', () => {
  it('runs a table with what it needs from other pipelines, and nothing else', async () => {
    const lake = await chain()
    lake.write({ 'Files/b.csv': 'n\n10\n' })
    expect(tablesOf(await lake.attempt({ tables: ['TOTAL'] }))).toEqual(['raw', 'total'])
    expect(await lake.tuples('FROM total')).toEqual([[16]])
    await expect(lake.attempt({ tables: ['nope'] })).rejects.toThrow('There is no table named "nope"')
  })

  it("reloads in full only the table's own pipeline, since another's source may hold the only copy", async () => {
    const runs = await (await chain()).attempt({ tables: ['total'], full: true })
    expect(runs.flatMap(({ steps }) => steps.map(({ action }) => action))).toEqual(['unchanged', 'rebuilt'])
  })

  it('sets a parameter for one run, says so, and leaves the file alone', async () => {
    const lake = await chain()
    const run = await lake.run({ parameters: { least: '2' } })
    expect(await lake.tuples('FROM total')).toEqual([[5]])
    expect(run.steps.map(({ warnings }) => warnings)).toEqual([
      [expect.stringContaining('this run alone')],
      [],
    ])
    expect(lake.read('pipelines/report/pipeline.yaml')).toBe(REPORT)
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[6]])
    await expect(lake.attempt({ parameters: { most: '2' } })).rejects.toThrow('no parameter named "most"')
    await expect(lake.attempt({ parameters: { least: 'two' } })).rejects.toThrow('must be a number')
  })
})

describe('inputs that have gone stale', () => {
  it('warns of a stale upstream, and runs it first when asked, though never in full', async () => {
    const lake = await chain()
    lake.write({ 'Files/b.csv': 'n\n10\n' })
    expect(staleUpstream(await lake.call('pipelines.list', {}), ['report'])).toEqual([
      { pipeline: 'load', table: 'raw', reason: '1 new file' },
    ])
    expect(stepOf(await lake.run({ pipelines: ['report'] }), 'total').warnings).toEqual([
      'The input raw, from the pipeline load, is out of date (1 new file). Run load first, or add --upstream.',
    ])

    const runs = await lake.attempt({ pipelines: ['report'], upstream: true, full: true })
    expect(tablesOf(runs)).toEqual(['raw', 'total', 'other'])
    expect(runs.map(({ full }) => full)).toEqual([false, true])
    expect(stepOf(runs[1]!, 'total').warnings).toEqual([])
    expect(await lake.tuples('FROM total')).toEqual([[16]])
  })

  it('warns on every run that nothing builds a table that was renamed', async () => {
    const lake = await chain()
    lake.write({ 'pipelines/load/pipeline.yaml': source('renamed') })
    const warning = expect.stringContaining(
      'Nothing builds its input raw any more: the pipeline load no longer',
    )
    await lake.run()
    const runs = await lake.attempt({ pipelines: ['report'] })
    expect(stepOf(runs[0]!, 'total')).toMatchObject({ action: 'unchanged', warnings: [warning] })
    const report = (await lake.call('pipelines.list', {})).find(({ name }) => name === 'report')
    expect(report?.tables.map(({ warnings }) => warnings)).toEqual([[warning], []])
  })
})
