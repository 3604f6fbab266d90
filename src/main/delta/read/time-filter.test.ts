import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { testTable } from '../testing/tables'
import { filesOverlapping } from './time-filter'
import type { Snapshot } from '../types'

const day = (date: number) => Date.UTC(2024, 0, date)
const days = (from: number, to: number, nulls = false) => ({
  column: 't',
  ranges: [{ from: day(from), to: day(to) }],
  nulls,
})
const positions = (snapshot: Snapshot, time: ReturnType<typeof days>) =>
  filesOverlapping(snapshot, time).map((file) => snapshot.files.indexOf(file))

describe('a time filter', () => {
  it.each([
    ['TIMESTAMP', []],
    ['DATE', []],
    ['TIMESTAMP', ['t']],
    ['DATE', ['t']],
  ])('skips the files outside it (%s, partitioned by %j)', async (type, partitionColumns) => {
    const { append, read } = await testTable()
    const add = (value: string) => append(`SELECT 1 AS x, ${value}::${type} AS t`, { partitionColumns })
    for (const date of [1, 2, 3]) await add(`'2024-01-0${date}'`)
    const snapshot = await add('NULL')
    expect(positions(snapshot, days(2, 3))).toEqual([1])
    expect(positions(snapshot, days(2, 3, true))).toEqual([1, 3])
    expect(positions(snapshot, days(4, 9))).toEqual([])
    expect(await read(snapshot, { time: days(2, 3) })).toEqual([[1, new Date(day(2))]])
  })

  it.each([undefined, '{', '{"numRecords":1}'])('keeps a file whose statistics are %s', async (stats) => {
    const { append } = await testTable()
    const snapshot = await append(`SELECT TIMESTAMP '2024-01-01' AS t`)
    expect(positions({ ...snapshot, files: [{ ...snapshot.files[0]!, stats }] }, days(5, 6))).toEqual([0])
  })

  it('keeps exactly the rows in its ranges, to the microsecond', async () => {
    const { append, read } = await testTable()
    const files = [[-2001, -1000], [-1, 0, 1], [999], [1000, 2999], [3000, 3001]]
    let snapshot!: Snapshot
    for (const micros of files)
      snapshot = await append(`SELECT n, make_timestamp(n) AS t FROM unnest([${micros}]) u(n)`)
    const bound = fc.integer({ min: -4, max: 5 })
    await fc.assert(
      fc.asyncProperty(fc.array(fc.record({ from: bound, to: bound }), { maxLength: 5 }), async (ranges) => {
        const rows = await read(
          snapshot,
          { time: { column: 't', ranges, nulls: false } },
          'SELECT n FROM scan',
        )
        expect(rows.flat()).toEqual(
          files.flat().filter((n) => ranges.some(({ from, to }) => from * 1000 <= n && n < to * 1000)),
        )
      }),
      { seed: 1, numRuns: 40 },
    )
  })
})
