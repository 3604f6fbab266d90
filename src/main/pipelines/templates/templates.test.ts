import { describe, expect, it } from 'vitest'
import { openLakehouse, stepOf } from '../../testing/lakehouse'

const TICKS = 'Code,price,timestamp\nA,1,2024-01-02 10:00:00\n'

describe('adding a template', () => {
  it('creates the folder where its files go', async () => {
    const lake = await openLakehouse()
    expect(await lake.call('templates.add', { template: 'stocks' })).toEqual({
      pipeline: 'stocks',
      folders: ['Files/raw/stocks'],
    })
    expect(await lake.call('templates.list', {})).toContainEqual(
      expect.objectContaining({ name: 'stocks', added: true }),
    )
    expect(lake.listing().join()).toMatch(/Files.raw.stocks/)
  })

  it('reads a folder that is already there, though its name looks like a pattern', async () => {
    const folder = "exports [2024] (Zoë's) {a,b}"
    const lake = await openLakehouse({ [`${folder}/a.csv`]: TICKS, "exports 2 Zoë's a/b.csv": TICKS })
    expect(await lake.call('templates.rawFolders', {})).toContainEqual({
      path: folder,
      files: 1,
      examples: ['a.csv'],
    })
    await lake.call('templates.add', {
      template: 'stocks',
      folders: { raw_stock_data: folder },
      mappings: [{ column: 'symbol', header: 'code' }],
    })
    await lake.run()
    expect(await lake.tuples('SELECT symbol, _source_path FROM raw_stock_data')).toEqual([
      ['A', `${folder}/a.csv`],
    ])
  })

  it.each([
    [{ template: '../x' }, 'There is no template named "../x"'],
    [{ template: 'stocks', parameters: { nope: '1' } }, 'There is no parameter named "nope"'],
    [{ template: 'stocks', mappings: [{ column: 'size', header: 'x' }] }, 'There is no column named "size"'],
    [{ template: 'stocks', folders: { raw_stock_data: '../elsewhere' } }, 'outside the open folder'],
  ])('refuses %j and writes nothing', async (request, message) => {
    const lake = await openLakehouse()
    await expect(lake.call('templates.add', request)).rejects.toThrow(message)
    expect(lake.listing()).toEqual([])
  })

  it("never replaces the user's copy", async () => {
    const lake = await openLakehouse({ 'pipelines/stocks/pipeline.yaml': 'mine' })
    await expect(lake.call('templates.add', { template: 'stocks' })).rejects.toThrow(
      'already has a pipeline named stocks',
    )
    expect(lake.read('pipelines/stocks/pipeline.yaml')).toBe('mine')
  })
})

describe('configuring a pipeline', () => {
  it('changes the one line, keeps the comments, and keeps text as text', async () => {
    const lake = await openLakehouse({ 'Files/raw/stocks/a.csv': TICKS })
    await lake.call('templates.add', { template: 'stocks' })
    const before = lake.read('pipelines/stocks/pipeline.yaml').split('\n')
    await lake.call('pipelines.configure', { pipeline: 'stocks', parameters: { default_symbol: "007'; --" } })
    const after = lake.read('pipelines/stocks/pipeline.yaml').split('\n')
    expect(before.some((line) => line.trim().startsWith('#'))).toBe(true)
    expect(after.filter((line, index) => line !== before[index])).toHaveLength(1)
    expect(stepOf(await lake.run(), 'raw_stock_data').rowsOut).toBe(1)
    expect(await lake.tuples('SELECT symbol FROM stocks_day_agg')).toEqual([["007'; --"]])
  })
})
