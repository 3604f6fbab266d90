import fc from 'fast-check'
import { expect, test } from 'vitest'
import { planCompaction } from './plan-compaction'
import { liveRows } from '../stats'
import { PLACE_TAG, TableState } from '../log/table-state'
import type { DataFile, Snapshot } from '../types'

const file = (name: string | number, rows: number, more: object = {}): DataFile => ({
  path: `tarn-${name}`,
  size: 1000 + rows,
  modificationTime: 0,
  partitionValues: {},
  stats: JSON.stringify({ numRecords: rows, ...more }),
})
const table = (files: DataFile[]) => ({ files, partitionColumns: [] }) as unknown as Snapshot
const names = (groups: DataFile[][]) => groups.map((group) => group.map(({ path }) => path.slice(5)).join(''))

test('however batches vary, a stream keeps few files and rewrites each row only a few times', () => {
  const sizes = fc.array(fc.oneof(fc.nat(10), fc.nat(2000)), { minLength: 1, maxLength: 30 })
  const property = fc.property(sizes, (pattern) => {
    let files: DataFile[] = []
    let [loaded, rewritten, most] = [0, 0, 0]
    for (let batch = 0; batch < 10_000; batch++) {
      const rows = pattern[batch % pattern.length]!
      files.push(file(batch, rows))
      loaded += rows
      for (const group of planCompaction(table(files), { tiered: true })) {
        const merged = group.reduce((sum, each) => sum + liveRows(each)!, 0)
        files = files.toSpliced(files.indexOf(group[0]!), group.length, file(batch, merged))
        rewritten += merged
      }
      most = Math.max(most, files.length)
    }
    // At most 20 million rows make nine tiers, of under eight files each.
    expect(most).toBeLessThan(72)
    expect(rewritten).toBeLessThanOrEqual(9 * loaded)
  })
  fc.assert(property, { seed: 7, numRuns: 10 })
})

test("no group reaches across a large file or another program's", () => {
  const files = [...'abcdefg'].map((name) => file(name, name === 'c' ? 40_000_000 : 1))
  files[5]!.path = 'part-0'
  expect(names(planCompaction(table(files), { tiered: false }))).toEqual(['ab', 'de'])
})

test('files of an incremental table merge in order of time, up to their row limit', () => {
  const days = { a: 4, b: 1, c: 3, d: 2, e: 5 }
  const files = Object.entries(days).map(([name, day]) =>
    file(name, 30, { minValues: { t: `2024-01-0${day}` } }),
  )
  const time = { column: 't', rowsPerFile: 100 }
  expect(names(planCompaction(table(files), { tiered: false, time }))).toEqual(['bdc', 'ae'])
})

test('a merged file takes the place of those that it replaces', () => {
  const state = new TableState()
  const metaData = {
    id: '',
    format: { provider: 'parquet' },
    schemaString: '{"type":"struct","fields":[]}',
    partitionColumns: [],
    configuration: {},
  }
  const protocol = { minReaderVersion: 1, minWriterVersion: 2 }
  state.apply([
    { metaData },
    { protocol },
    ...[...'abcd'].map((name) => ({ add: { ...file(name, 1), dataChange: true } })),
  ])
  state.apply([
    ...[...'bc'].map((name) => ({ remove: { ...file(name, 1), dataChange: false } })),
    { add: { ...file('m', 2), dataChange: false, tags: { [PLACE_TAG]: 'tarn-b' } } },
  ])
  expect(names([[...state.snapshot({ root: '', directory: '' }, 1, 0).files]])).toEqual(['amd'])
})
