import { describe, expect, it } from 'vitest'
import { readRowMark } from '@shared/wrangler/row-mark'
import type { Step } from '@shared/wrangler/step-schema'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { SAMPLE_ROWS } from '../../wrangler/preview-step'

const FILE = 'pipelines/shop/pipeline.yaml'
const PIPELINE = `format: 1
# Where the ticks land.
sources:
  ticks:
    files: Files/*.csv
    columns:
      at: { type: timestamp }
      code: { type: string }
      price: { type: double }
`
const HEADER = 'at,code,price\n'
const from = 'ticks'
const noZeros: Step = {
  op: 'filter',
  action: 'drop',
  conditions: [{ column: 'price', operator: 'equals', value: 0 }],
}
const daily: Step[] = [
  noZeros,
  { op: 'truncate_date', column: 'at', unit: 'day', as: 'day' },
  {
    op: 'group',
    by: ['day'],
    aggregates: [
      { function: 'last', column: 'price', order_by: ['at', '_source_path', '_row_number'], as: 'close' },
    ],
  },
]
const table = { pipeline: 'shop', name: 'daily', layer: 'silver' as const, from, steps: daily }

async function shop() {
  const lake = await openLakehouse({
    [FILE]: PIPELINE,
    'Files/a.csv': `${HEADER}2024-01-01 10:00:00,1,9\n2024-01-01 10:00:00,1.5,4\n2024-01-01 11:00:00,x;1,0\n2024-01-02 10:00:00,,\n`,
  })
  await lake.run()
  return lake
}

describe('trying steps', () => {
  it('marks rows that would go and values that would change', async () => {
    const lake = await shop()
    const marks = async (step: Step) => {
      const { dataset, ...preview } = await lake.call('wrangler.preview', { from, steps: [], step })
      const { rows } = await lake.call('grid.page', { dataset, offset: 0, limit: 9 })
      return { ...preview, marks: rows.map((row) => readRowMark(row.at(-1)!)) }
    }
    const filtered = await marks(noZeros)
    expect(filtered).toMatchObject({ rowsBefore: 4, rowsAfter: 3, sample: null })
    expect(filtered.marks.map(({ row }) => row)).toEqual(['kept', 'kept', 'removed', 'kept'])
    const converted = await marks({ op: 'change_type', column: 'code', to: 'integer' })
    expect(converted.failures).toEqual({ count: 2, examples: ['1.5', 'x;1'] })
    expect(converted.marks.map(({ changed }) => changed)).toEqual([[], [1], [1], []])
  })

  it('counts all rows, though it shows a sample', async () => {
    const lake = await shop()
    const steps: Step[] = [{ op: 'custom_sql', sql: 'SELECT range % 4 AS price FROM range(80000)' }]
    expect(await lake.call('wrangler.preview', { from, steps, step: noZeros })).toMatchObject({
      rowsBefore: 80_000,
      rowsAfter: 60_000,
      sample: SAMPLE_ROWS,
    })
  })

  it('blames the broken step alone', async () => {
    const lake = await shop()
    const broken: Step = { op: 'formula', expression: 'cost * 2', as: 'f' }
    const { steps, sql } = await lake.call('wrangler.describe', {
      from,
      steps: [{ ...broken, enabled: false }, noZeros, broken, noZeros],
    })
    expect(steps.map(({ status }) => status)).toEqual(['off', 'ok', 'broken', 'blocked'])
    expect(steps[2]!.error!.message).toContain('"cost"')
    expect(await lake.query(sql)).toHaveLength(3)
  })

  it('pages the result and offers labels, and follows new rows', async () => {
    const lake = await shop()
    const closes = async () =>
      (
        await lake.call('grid.page', {
          dataset: { kind: 'wrangle', from, steps: daily },
          offset: 0,
          limit: 9,
        })
      ).rows.map((row) => row[1])
    expect(await Promise.all([closes(), closes()])).toEqual([
      ['4.0', null],
      ['4.0', null],
    ])
    expect(
      await lake.call('wrangler.values', { from, steps: [], column: 'code', delimiter: ';', limit: 1 }),
    ).toEqual({ values: [{ value: '1', rows: 2 }], more: true })
    lake.write({ 'Files/b.csv': `${HEADER}2024-01-01 10:00:00,1,2\n` })
    await lake.run()
    expect(await closes()).toEqual(['2.0', null])
  })
})

describe('a table of steps', () => {
  it('runs by time range, and becomes SQL without a rebuild', async () => {
    const lake = await shop()
    const { revision } = await lake.call('wrangler.save', { ...table, write: 'merge', keys: ['day'] })
    lake.write({ [FILE]: `${lake.read(FILE)}    incremental: { time: at, output_time: day, grain: day }\n` })
    await lake.run()
    lake.write({ 'Files/b.csv': `${HEADER}2024-01-02 09:00:00,1,2\n` })
    expect(stepOf(await lake.run(), 'daily').action).toBe('incremental')
    expect(await lake.tuples('SELECT close FROM daily ORDER BY day')).toEqual([[4], [2]])

    expect(await lake.call('definition.read', { pipeline: 'shop', table: 'daily' })).toMatchObject({
      file: FILE,
      sql: expect.stringContaining('step_1_filter AS (') as string,
    })
    const { file } = await lake.call('wrangler.convertToSql', { ...table, revision })
    expect(lake.read(file)).toContain('step_3_group AS (')
    expect(stepOf(await lake.run(), 'daily').action).toBe('unchanged')
  })

  it('is saved again with its comments, but not over an outside edit', async () => {
    const lake = await shop()
    await lake.call('wrangler.save', table)
    lake.write({
      [FILE]: lake
        .read(FILE)
        .replace('- op: filter', '# Zero means no trade.\n      - op: filter')
        .replace('unit: day', 'unit: day # UTC'),
    })
    const opened = await lake.call('wrangler.open', table)
    expect(opened.steps).toEqual(daily)
    const steps = [
      { ...daily[1]!, unit: 'month' } as Step,
      noZeros,
      { op: 'formula', expression: "'$name'", as: 'f' } as Step,
    ]
    const saved = await lake.call('wrangler.save', { ...opened, steps, layer: 'gold' })
    expect(saved).toMatchObject({ steps, layer: 'gold' })
    expect(lake.read(FILE)).toMatch(/ticks land[^]*unit: month # UTC[^]*no trade\.\s+- op: filter/)
    await lake.run()
    expect(await lake.tuples('SELECT DISTINCT f FROM daily')).toEqual([['$name']])

    const edited = lake.read(FILE).replace('unit: month', 'unit: year')
    lake.write({ [FILE]: edited })
    await expect(lake.call('wrangler.save', saved)).rejects.toMatchObject({ details: { code: 'conflict' } })
    expect(lake.read(FILE)).toBe(edited)
  })

  it.each([
    ['{ op: trim, column: gone }', 'Step 2: There is no column named gone'],
    ['{ op: union, table: gone }', 'There is no table named gone'],
    ["{ op: formula, expression: '1 +', as: f }", 'Step 2: The SQL has a syntax error'],
    ['{ op: trim, colum: code }', 'Unknown setting "colum"'],
  ])('gives the line of %s', async (step, message) => {
    const lake = await shop()
    lake.write({
      [FILE]: `${PIPELINE}tables:\n  t:\n    layer: silver\n    from: ticks\n    steps:\n      - { op: drop_duplicates }\n      - ${step}\n`,
    })
    const [run] = await lake.attempt()
    const error = run!.steps.find((each) => each.error)?.error ?? run!.error
    expect(error).toMatchObject({ file: FILE, line: 16 })
    expect(error!.message).toContain(message)
  })
})
