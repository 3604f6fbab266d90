import { readdirSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { openLakehouse, resources, type TestLakehouse } from '../../testing/lakehouse'
import { placeOf, readEarlierVersion, readTemplate } from './template-files'

/** A lakehouse with the first version of a template, which did not record where it was from. */
async function firstVersion(template: string, pipeline = template) {
  const { files } = (await readEarlierVersion(resources, template, 1))!
  return openLakehouse(
    Object.fromEntries([...files].map(([name, text]) => [`pipelines/${pipeline}/${name}`, text])),
  )
}

async function update(lake: TestLakehouse, pipeline: string) {
  const preview = await lake.call('templates.previewUpdate', { pipeline })
  await lake.call('templates.update', { pipeline, revision: preview.revision })
  return preview
}

function edit(lake: TestLakehouse, file: string, from: string, to: string) {
  expect(lake.read(file)).toContain(from)
  lake.write({ [file]: lake.read(file).replace(from, to) })
}

describe('updating a copy of a template', () => {
  it.each(readdirSync(path.join(resources, 'templates')))(
    "makes an untouched %s the same as today's",
    async (template) => {
      const lake = await firstVersion(template)
      expect(await lake.call('templates.outdated', {})).toMatchObject([{ pipeline: template, template }])
      expect((await update(lake, template)).conflicts).toEqual([])
      for (const [name, text] of await readTemplate(resources, template)) {
        const content = (written: string): unknown => (name.endsWith('.yaml') ? parse(written) : written)
        expect(content(lake.read(placeOf(name, template, template))), name).toEqual(content(text))
      }
      expect(await lake.call('templates.outdated', {})).toEqual([])
    },
  )

  it("keeps a renamed copy's parameters, mappings, comments and edits", async () => {
    const lake = await firstVersion('stocks', 'mine')
    lake.write({ 'Files/raw/stocks/a.csv': 'Day,Time,price\n2024-01-02,10:30,5\n2024-01-02,10:31,900\n' })
    await lake.call('pipelines.configure', {
      pipeline: 'mine',
      parameters: { default_symbol: 'X' },
      mappings: [{ column: 'timestamp', header: 'Day' }],
    })
    edit(lake, 'pipelines/mine/pipeline.yaml', 'sources:', '# My note\nsources:')
    edit(lake, 'pipelines/mine/pipeline.yaml', 'Prices by symbol and day (UTC).', 'My days')
    edit(
      lake,
      'pipelines/mine/stocks_minute_agg.sql',
      'FROM raw_stock_data',
      'FROM raw_stock_data WHERE price < 100',
    )

    const { files, conflicts } = await update(lake, 'mine')
    expect(conflicts).toEqual([expect.stringContaining('Your tables.stocks_day_agg.description in')])
    expect(files.find(({ file }) => file.endsWith('minute_agg.sql'))?.diff).toContain(
      '\n+    timezone($time_zone',
    )
    expect(lake.read('pipelines/mine/pipeline.yaml')).toMatch(/# My note\n[^]*My days/)
    expect(lake.read('pipelines/mine/pipeline.yaml')).not.toContain('header:')
    await lake.run()
    expect(await lake.tuples('SELECT symbol, hour, minute, price_last FROM stocks_minute_agg')).toEqual([
      ['X', 10, 30, 5],
    ])
  })

  it('keeps SQL whose edited lines the template changed too, with its settings, and still runs', async () => {
    const lake = await firstVersion('air-quality')
    const file = 'pipelines/air-quality/silver_air_pollution.sql'
    edit(lake, file, 'WHERE recency = 1', 'WHERE recency = 1 AND pm10 > 5')
    const mine = lake.read(file)
    expect((await update(lake, 'air-quality')).conflicts).toEqual([
      expect.stringContaining('silver_air_pollution.sql.new'),
    ])
    expect([lake.read(file), lake.read(`${file}.new`)]).toEqual([mine, expect.stringContaining('_duplicate')])
    lake.write({ 'Files/raw/air_pollution/a.csv': 'dt,pm10\n1704070800,54\n1704074400,1\n' })
    await lake.run()
    expect(await lake.tuples('SELECT daily_aqi, provisional_aqi FROM agg_aqi')).toEqual([[null, 50]])
  })

  it('refuses an update other than the one that was shown', async () => {
    const lake = await firstVersion('stocks')
    const { revision } = await lake.call('templates.previewUpdate', { pipeline: 'stocks' })
    edit(lake, 'pipelines/stocks/stocks_day_agg.sql', 'SELECT', '-- Mine\nSELECT')
    await expect(lake.call('templates.update', { pipeline: 'stocks', revision })).rejects.toThrow(
      'was changed after',
    )
  })

  it("does not take a user's own pipeline for a template of the same name", async () => {
    const lake = await openLakehouse({
      'pipelines/stocks/pipeline.yaml': 'format: 1\nsources:\n  raw_stock_data: { files: Files }\n',
    })
    expect(await lake.call('templates.outdated', {})).toEqual([])
  })
})
