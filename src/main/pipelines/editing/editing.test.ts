import { renameSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import type { QueryDefinition, TableDraft } from '@shared/contract/definition'
import { openLakehouse, type TestLakehouse } from '../../testing/lakehouse'
import { pipelineFiles, readings } from '../../testing/readings-pipeline'

const YAML = `# Sensors
format: 1
parameters:
  least:
    value: 2 # Agreed
sources:
  readings:
    files: Files/*.csv
    columns:
      sensor: {type: string}
      value: {type: long}
views:
  recent: recent.sql
tables:
  clean:
    layer: silver # For now
    expectations:
      - {name: named, check: sensor IS NOT NULL}
      # From the manual
      - name: small
        check: value < 5 # Its range
  total:
    layer: gold
charts:
  - {title: Total, table: total, x: n, y: n}
`
const FILE = 'pipelines/p/pipeline.yaml'
const RAW = readings('a,2024-01-01,1', 'a,2024-01-02,2', 'b,2024-01-01,4', 'c,2024-01-01,9')

async function sensors({ built = true } = {}) {
  const lake = await openLakehouse({
    'Files/a.csv': RAW,
    [FILE]: YAML,
    'pipelines/p/recent.sql': 'FROM readings',
    'pipelines/p/clean.sql': 'SELECT sensor, value FROM recent WHERE value >= $least\n',
    'pipelines/p/total.sql': 'SELECT sum(value) AS n FROM clean',
    ...pipelineFiles('after', { copied: { sql: 'FROM total' } }),
  })
  if (built) await lake.run()
  return lake
}

async function edit(lake: TestLakehouse, part: Partial<TableDraft>) {
  const names = { pipeline: 'p', table: 'clean' }
  const { sql, spec, revision } = (await lake.call('definition.read', names)) as QueryDefinition
  return { ...names, revision, draft: { ...spec, sql, ...part } }
}

const owners = async (lake: TestLakehouse) =>
  Object.fromEntries((await lake.builtTables()).map(({ name, pipeline }) => [name, pipeline]))
const runsOf = async (lake: TestLakehouse, pipeline: string) =>
  (await lake.call('runs.list', { pipeline })).length

describe('editing a table', () => {
  it('places each fault in the part of the draft that has it, and saves none', async () => {
    const lake = await sensors()
    const fine = { name: 'a', check: 'value > $least', action: 'warn' } as const
    const cases: [Partial<TableDraft>, object][] = [
      [{ sql: 'SELECT $least AS é,\n  $least, valeu FROM recent;' }, { part: 'sql', line: 2, column: 11 }],
      [{ sql: 'SELECT $least FORM recent' }, { part: 'sql', line: 1, column: 20 }],
      [{ sql: '\nSELECT $most' }, { part: 'sql', line: 2, message: 'There is no parameter named most.' }],
      [{ sql: 'FROM nowhere' }, { part: 'sql', message: 'There is no table named nowhere.' }],
      [{ sql: 'FROM total' }, { part: 'sql', message: expect.stringContaining('clean → total → clean') }],
      [{ sql: 'FROM copied' }, { part: 'sql', message: expect.stringContaining('after → p → after') }],
      [{ write: 'merge', keys: ['id'] }, { part: 'settings' }],
      [{ expectations: [fine, { ...fine, name: 'b', check: 'value + 1' }] }, { part: 1 }],
      [{ expectations: [{ ...fine, name: 'a b' }, fine] }, { part: 0 }],
      [{ expectations: [fine, fine] }, { part: 1 }],
    ]
    for (const [part, fault] of cases) {
      const faulty = await edit(lake, part)
      expect((await lake.call('definition.check', faulty)).fault).toMatchObject(fault)
      await expect(lake.call('definition.save', faulty)).rejects.toThrow()
    }
    expect(lake.read(FILE)).toBe(YAML)
  })

  it('previews the rows and the counts, and writes nothing', async () => {
    const lake = await sensors()
    const before = lake.listing()
    const expectations: TableDraft['expectations'] = [
      { name: 'not_b', check: "sensor <> 'b'", action: 'drop', input: 'readings' },
      { name: 'huge', check: 'value > 100', action: 'fail' },
    ]
    expect(await lake.call('definition.preview', await edit(lake, { expectations }))).toMatchObject({
      rows: 2,
      expectations: [{ failedRows: 1 }, { failedRows: 2 }],
    })
    expect(lake.listing()).toEqual(before)
  })

  it('keeps comments, and outside edits to the rest of the file', async () => {
    const lake = await sensors()
    const expectations = [{ name: 'small', check: 'value < 6', action: 'warn', origin: 1 } as const]
    const changed = await edit(lake, { layer: 'gold', expectations })
    const outside = YAML.replace('value: 2', 'value: 3')
    lake.write({ [FILE]: outside })
    await lake.call('definition.save', changed)
    expect(lake.read(FILE)).toBe(
      outside
        .replace('silver', 'gold')
        .replace('< 5', '< 6')
        .replace(/.*name: named.*\n/, ''),
    )
  })

  it.each([
    ['pipelines/p/clean.sql', 'FROM readings'],
    [FILE, YAML.replace('< 5', '< 7')],
  ])('refuses a draft that is older than %s', async (file, text) => {
    const lake = await sensors({ built: false })
    const stale = await edit(lake, { sql: 'FROM recent', layer: 'gold' })
    lake.write({ [file]: text })
    await expect(lake.call('definition.save', stale)).rejects.toMatchObject({ details: { code: 'conflict' } })
    expect(lake.read(file)).toBe(text)
  })

  it('mends SQL that does not compile, before anything is built', async () => {
    const lake = await sensors({ built: false })
    lake.write({ 'pipelines/p/clean.sql': 'SELEC' })
    await lake.call('definition.save', await edit(lake, { sql: 'FROM recent' }))
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[16]])
  })

  it('changes the expectations of a table of steps, and leaves its steps alone', async () => {
    const lake = await sensors()
    const steps = '    from: readings\n    steps:\n      - {op: drop_missing, columns: [value]}\n'
    lake.remove('pipelines/p/clean.sql')
    lake.write({ [FILE]: YAML.replace('  total:\n', `${steps}  total:\n`) })
    const changed = await edit(lake, { expectations: [{ name: 'low', check: 'value < 3', action: 'drop' }] })
    expect(await lake.call('definition.preview', changed)).toMatchObject({ rows: 2 })
    expect(await lake.call('definition.save', changed)).toMatchObject({ hasSteps: true })
    expect(lake.read(FILE)).toContain(steps)
    await lake.run()
    expect(await lake.tuples('FROM total')).toEqual([[3]])
  })

  it('removes a table with its charts, unless the pipeline reads it', async () => {
    const lake = await sensors()
    const remove = (table: string, erase: boolean) =>
      lake.call('definition.remove', { pipeline: 'p', table, erase })
    await expect(remove('clean', true)).rejects.toThrow('clean is read by total')
    await remove('total', false)
    await remove('clean', true)
    expect(Object.keys(await owners(lake)).sort()).toEqual(['copied', 'readings', 'total'])
    expect(lake.read(FILE)).not.toMatch(/total|clean/)
    expect(lake.listing()).not.toContain(path.join('pipelines/p/total.sql'))
  })
})

describe('renaming a pipeline', () => {
  const rename = (lake: TestLakehouse, pipeline: string, name: string) =>
    lake.call('pipelines.rename', { pipeline, name, title: '' })

  it('keeps its tables and runs, even from a new pipeline with its old name', async () => {
    const lake = await sensors()
    const versions = await lake.versions()
    await expect(rename(lake, 'p', 'AFTER')).rejects.toThrow('already a pipeline named after')
    await expect(rename(lake, 'p', '../x')).rejects.toThrow('cannot name a pipeline')
    await rename(lake, 'p', 'q')
    await rename(lake, 'q', 'r')
    await lake.call('pipelines.create', { name: 'p' })
    expect(await runsOf(lake, 'r')).toBe(1)
    await lake.run()
    expect(await lake.versions()).toEqual(versions)
    expect(await owners(lake)).toEqual({ readings: 'r', clean: 'r', total: 'r', copied: 'after' })
    expect(await lake.call('pipelines.erasable', { pipeline: 'p' })).toEqual([])
    expect(lake.read('pipelines/r/pipeline.yaml')).toBe(`${YAML}former_names: [p, q]\n`)
  })

  it('is sound after each step at which it could be cut short', async () => {
    const lake = await sensors()
    const versions = await lake.versions()
    lake.write({ [FILE]: `${YAML}former_names: [p]\n` })
    await lake.run()
    renameSync(path.join(lake.root, 'pipelines/p'), path.join(lake.root, 'pipelines/q'))
    await lake.run()
    expect(await lake.versions()).toEqual(versions)
    expect(await runsOf(lake, 'q')).toBe(3)
  })
})

describe('deleting a pipeline', () => {
  it('takes its template’s dashboard too, unless that shows other tables', async () => {
    const lake = await openLakehouse({})
    for (const template of ['stocks', 'iot']) await lake.call('templates.add', { template })
    lake.write({
      'dashboards/iot.yaml': 'format: 1\ntitle: Mine\ntiles: [{kpi: {title: K, table: other, column: a}}]',
    })
    for (const pipeline of ['stocks', 'iot']) {
      const files = await lake.call('pipelines.files', { pipeline })
      await lake.call('pipelines.delete', { pipeline, files, tables: [] })
    }
    expect((await lake.call('dashboards.list', {})).map(({ name }) => name)).toEqual(['iot'])
  })

  it.each([
    [[], ['readings', 'clean', 'copied', 'total']],
    [['readings', 'clean', 'total', 'copied'], ['copied']],
  ])('erases only those of %j that are its own, and leaves raw files', async (tables, left) => {
    const lake = await sensors()
    lake.write({ 'pipelines/p/mine.csv': RAW })
    const files = [
      ...(await lake.call('pipelines.files', { pipeline: 'p' })),
      'Files/a.csv',
      'pipelines/p/mine.csv',
    ]
    await lake.call('pipelines.delete', { pipeline: 'p', files, tables })
    expect((await lake.call('pipelines.list', {})).map(({ name }) => name)).toEqual(['after'])
    expect(Object.keys(await owners(lake)).sort()).toEqual([...left].sort())
    expect([lake.read('Files/a.csv'), lake.read('pipelines/p/mine.csv')]).toEqual([RAW, RAW])
  })
})
