import { cpSync, readdirSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { openLakehouse, type TestLakehouse } from '../testing/lakehouse'
import { pipelineFiles, readings, readingsPipeline } from '../testing/readings-pipeline'

const RAW = {
  'Files/a.csv': readings('a,2024-01-01,1', 'a,2024-01-02,2'),
  'Files/b.csv': readings('b,2024-01-01,4'),
}

async function chain() {
  const lake = await openLakehouse({
    ...RAW,
    ...readingsPipeline({ clean: { sql: 'FROM readings' } }),
    ...pipelineFiles('after', { total: { sql: 'SELECT sum(value) AS total FROM clean' } }),
  })
  await lake.run()
  return lake
}

async function eraseAll(lake: TestLakehouse, pipeline: string) {
  const tables = await lake.call('pipelines.erasable', { pipeline })
  await lake.call('pipelines.erase', { pipeline, tables: tables.map(({ name }) => name) })
}

describe('erasing a pipeline', () => {
  it('lists its tables, who reads them, and the rows that cannot be loaded again', async () => {
    const lake = await chain()
    lake.remove('Files/a.csv')
    expect(await lake.call('pipelines.erasable', { pipeline: 'p' })).toMatchObject([
      { name: 'readings', rows: 3, irreplaceableRows: 2, readers: [] },
      { name: 'clean', rows: 3, irreplaceableRows: 0, readers: ['after'] },
    ])
  })

  it("leaves raw files, other pipelines' tables and a user's copy, and the chain then runs afresh", async () => {
    const lake = await chain()
    cpSync(path.join(lake.root, 'Tables/clean'), path.join(lake.root, 'Tables/backup'), { recursive: true })
    await lake.call('pipelines.erase', {
      pipeline: 'p',
      tables: ['readings', 'clean', 'total', 'backup', '../Files'],
    })
    expect(
      Object.keys(await lake.versions())
        .filter((name) => !['a', 'b'].includes(name))
        .sort(),
    ).toEqual(['backup', 'total'])
    expect(lake.listing().join()).not.toContain('.erased')
    expect(lake.read('Files/a.csv')).toBe(RAW['Files/a.csv'])

    lake.remove('Files/b.csv')
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[3]])
  })

  it("lists a user's files in a table's folder, leaves them, and builds there again", async () => {
    const lake = await chain()
    const mine = ['Tables/clean/drafts/mine.csv', 'Tables/clean/notes.txt']
    lake.write(Object.fromEntries(mine.map((file) => [file, 'a\n1\n'])))
    expect(await lake.call('pipelines.erasable', { pipeline: 'p' })).toMatchObject([
      { otherFiles: [] },
      { otherFiles: mine },
    ])
    await eraseAll(lake, 'p')
    expect(readdirSync(path.join(lake.root, 'Tables/clean')).sort()).toEqual([
      '.tarn-erased',
      'drafts',
      'notes.txt',
    ])
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[7]])
    expect(mine.map((file) => lake.read(file))).toEqual(['a\n1\n', 'a\n1\n'])
  })

  it('drops only the tables that were confirmed', async () => {
    const lake = await chain()
    await lake.call('pipelines.erase', { pipeline: 'p', tables: ['clean'] })
    expect(await lake.call('pipelines.erasable', { pipeline: 'p' })).toMatchObject([{ name: 'readings' }])
  })

  it('finds the tables of a pipeline that was deleted, and then no longer knows its name', async () => {
    const lake = await chain()
    lake.remove('pipelines/after')
    await eraseAll(lake, 'after')
    expect(await lake.versions()).not.toHaveProperty('total')
    await expect(eraseAll(lake, 'after')).rejects.toThrow('There is no pipeline named "after"')
  })
})
