import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { hasShared, sharedDeltaCases, sharedFolder } from '../../testing/fixtures'
import { openLakehouse } from '../../testing/lakehouse'

const folder = path.join(sharedFolder, 'delta')
const modest = sharedDeltaCases(57, ({ expect: { rows } }) => rows !== undefined && rows < 10_000)

describe.skipIf(!hasShared)("other programs' Delta tables", () => {
  it.each(modest)('$name is profiled, and its versions add up', async (found) => {
    const lake = await openLakehouse({}, path.join(folder, found.name))
    const name = 'table'
    const dataset = { kind: 'table', name } as const
    const { columns } = await lake.call('grid.summary', { dataset })
    for (const column of columns) {
      const profile = await lake.call('profile.column', { dataset, column: column.name })
      expect(profile.rows).toBe(found.expect.rows)
      const bucket = profile.buckets.at(-1)
      if (!bucket?.filters.length) continue
      const { matchingRows } = await lake.call('grid.summary', { dataset, filters: bucket.filters })
      expect(matchingRows, column.name).toBe(bucket.rows)
    }

    const { versions } = await lake.call('versions.list', { name, limit: 50 })
    const [latest, ...earlier] = versions.filter(({ unavailable }) => !unavailable)
    expect(latest!.rows).toBe(found.expect.rows)
    const onlyIn = async (version: number, other: number) =>
      (await lake.call('grid.summary', { dataset: { kind: 'difference', table: name, version, other } }))
        .totalRows
    for (const { version, rows } of new Set([...earlier.slice(0, 1), ...earlier.slice(-1)])) {
      const change = (await onlyIn(latest!.version, version)) - (await onlyIn(version, latest!.version))
      expect(rows! + change).toBe(found.expect.rows)
    }
  })
})
