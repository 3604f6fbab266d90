import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { sourceFixture, ticks } from '../../pipelines/sources/testing/source-fixture'
import { temporaryFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'

const files = { 'a.csv': 'symbol,price\nA,1\n', 'b.json': '{"n":1,"data":[{"symbol":"A","price":1}]}' }

describe('a setting that does nothing', () => {
  it('is refused by an import, which writes nothing', async () => {
    const [lake, folder] = [await openLakehouse(), temporaryFolder(files)]
    for (const [file, settings, cause] of [
      ['a.csv', { sheet: 'Data' }, 'sheet does nothing here: it is only for workbooks'],
      ['a.csv', { unnest: 'data' }, 'it is only for JSON files'],
      ['b.json', { delimiter: ';' }, 'it is only for CSV files'],
      ['b.json', { unnest: 'dta' }, 'there is no table at dta'],
      ['b.json', { unnest: 'n' }, 'there is no table at n'],
    ] as const) {
      const { id } = await lake.call('import.stage', { path: path.join(folder, file) })
      await expect.soft(lake.call('import.create', { id, table: 't', settings })).rejects.toThrow(cause)
    }
    expect(lake.listing()).toEqual([])
  })

  it("is a source's warning, unless one of its files has a use for it", async () => {
    const lake = await sourceFixture({ ...ticks, sheet: 'Data', delimiter: ',' }, files)
    expect(await lake.run()).toMatchObject({
      rowsOut: 2,
      warnings: ['The setting sheet does nothing to these files: it is only for workbooks.'],
    })
  })
})
