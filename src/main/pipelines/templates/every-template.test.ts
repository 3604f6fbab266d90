import { readdirSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { openLakehouse, resources, stepOf } from '../../testing/lakehouse'

it.each(readdirSync(path.join(resources, 'templates')))(
  '%s gives empty tables and a hint when there are no files',
  async (template) => {
    const lake = await openLakehouse()
    await lake.call('templates.add', { template })
    const run = await lake.run()
    const { sources } = (await lake.call('templates.list', {})).find(({ name }) => name === template)!
    for (const { name, folder } of sources) expect(stepOf(run, name).warnings.join()).toContain(folder)
    expect((await lake.builtTables()).map(({ rows }) => rows)).toEqual(run.steps.map(() => 0))
  },
)
