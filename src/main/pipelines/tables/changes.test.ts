import { describe, expect, it } from 'vitest'
import { stringify } from 'yaml'
import { openLakehouse, stepOf } from '../../testing/lakehouse'
import { Dice } from './testing/generated-sql'

type Event = [id: number, seq: number, op: string, name: string]

const CHANGES = { keys: ['id'], order_by: 'seq', delete_when: "op = 'D'" }
const csv = (events: Event[]) => ['id,seq,op,name', ...events.map((event) => event.join(',')), ''].join('\n')

function feedPipeline(tables: Record<string, object>) {
  const columns = {
    id: { type: 'long' },
    seq: { type: 'int' },
    op: { type: 'string' },
    name: { type: 'string' },
  }
  const specs = Object.entries(tables).map(([name, table]) => [
    name,
    { layer: 'silver', from: 'raw', ...table },
  ])
  return {
    'pipelines/p/pipeline.yaml': stringify({
      format: 1,
      sources: { raw: { files: 'Files', columns } },
      tables: Object.fromEntries(specs) as object,
    }),
  }
}

/** Replays the events of each key in order. Of two with one number, the later to arrive stands. */
function periodsOf(events: Event[]) {
  const distinct = [...new Map(events.map((event) => [`${event[0]}/${event[1]}`, event])).values()]
  const sorted = distinct.sort((a, b) => a[0] - b[0] || a[1] - b[1])
  return sorted.flatMap(([id, seq, op, name], index) => {
    const next = sorted[index + 1]
    return op === 'D' ? [] : [[id, name, seq, next?.[0] === id ? next[1] : null]]
  })
}

describe('a changes table', () => {
  it('follows events that come late, out of order, repeated and withdrawn', async () => {
    const dice = new Dice(7)
    const lake = await openLakehouse(
      feedPipeline({ latest: { changes: CHANGES }, history: { changes: { ...CHANGES, history: true } } }),
    )
    const files: Event[][] = []
    for (let round = 0; round < 5; round++) {
      const event = (_: unknown, row: number): Event => [
        dice.below(5),
        dice.below(8),
        dice.pick('I', 'U', 'U', 'D'),
        `n${round}${row}`,
      ]
      const index = round === 3 ? 1 : files.length
      files[index] = Array.from({ length: 6 }, event)
      lake.write({ [`Files/${index}.csv`]: csv(files[index]) })
      const { steps } = await lake.run()
      expect(steps.map(({ action }) => action)).toEqual(
        Array(3).fill(round === 0 ? 'rebuilt' : 'incremental'),
      )

      const periods = periodsOf(files.flat())
      expect(
        await lake.tuples('SELECT id, name, valid_from, valid_to FROM history ORDER BY id, valid_from'),
      ).toEqual(periods)
      expect(await lake.tuples('SELECT id, name FROM latest ORDER BY id')).toEqual(
        periods.filter((period) => period[3] === null).map(([id, name]) => [id, name]),
      )
    }
    expect(
      await lake.tuples('SELECT DISTINCT typeof(valid_from) AS a, typeof(valid_to) AS b FROM history'),
    ).toEqual([['INTEGER', 'INTEGER']])
  })

  it('takes its events after its steps, and reads only the keys that changed', async () => {
    const steps = [{ op: 'change_case', column: 'op', to: 'upper' }]
    const lake = await openLakehouse({
      'Files/1.csv': csv([
        [1, 1, 'i', 'Ann'],
        [2, 1, 'i', 'Bo'],
        [3, 1, 'i', 'Cy'],
      ]),
      ...feedPipeline({ t: { steps, changes: CHANGES } }),
    })
    await lake.run()
    lake.write({ 'Files/2.csv': csv([[2, 2, 'd', 'Bo']]) })
    expect(stepOf(await lake.run(), 't')).toMatchObject({ summary: 'Recomputed 1 group by id', rowsIn: 2 })
    expect(await lake.tuples('SELECT name FROM t ORDER BY id')).toEqual([['Ann'], ['Cy']])
  })

  it.each([
    [
      { changes: { ...CHANGES, order_by: 'version' } },
      'changes.order_by names "version", but raw has only id, seq',
    ],
    [{ changes: { ...CHANGES, keys: ['seq'] } }, 'seq cannot be both a key and the order'],
    [{ changes: { ...CHANGES, delete_when: 'TRUE) OR (TRUE' } }, 'syntax error'],
    [{ changes: { ...CHANGES, delete_when: 'id IN (FROM raw)' } }, 'delete_when reads a table'],
    [{ changes: { ...CHANGES, delete_when: 'seq' } }, 'delete_when must be true or false, but gives INTEGER'],
    [{ changes: CHANGES, from: undefined }, 'has changes, but no table of events'],
    [
      {
        changes: { ...CHANGES, history: true },
        steps: [{ op: 'rename_column', column: 'name', as: 'valid_to' }],
      },
      'already has one',
    ],
  ])('refuses %j', async (table, message) => {
    const lake = await openLakehouse({
      'Files/1.csv': csv([[1, 1, 'I', 'Ann']]),
      ...feedPipeline({ t: table }),
    })
    const [run] = await lake.attempt()
    expect(run!.error ?? stepOf(run!, 't').error).toMatchObject({
      message: expect.stringContaining(message) as string,
      file: 'pipelines/p/pipeline.yaml',
    })
  })
})
