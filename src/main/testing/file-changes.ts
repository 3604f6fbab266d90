import { renameSync, mkdirSync } from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { expect } from 'vitest'
import type { RequestInput } from '@shared/contract'
import type { Workspace } from '../lakehouse/workspace'
import { temporaryFolder } from './fixtures'
import { createWorkspace, TestLakehouse } from './lakehouse'

/** Raw files and their rows, in path order. */
export type RowsByFile<Row> = [path: string, rows: Row[]][]

export interface Scenario<Row> {
  template: RequestInput<'templates.add'>
  /** Where files may appear, relative to the lakehouse. A file is renamed only within its extension. */
  paths: string[]
  /** Draw from few keys and times, so that files collide. */
  row: fc.Arbitrary<Row>
  /** A file's text. To be loaded as grown, it must begin with the text of its earlier rows. */
  render: (rows: Row[], path: string) => string
  /** Asserts, after each run, that the tables match an independent calculation. */
  check: (lake: TestLakehouse, files: RowsByFile<Row>) => Promise<void>
  /** The number of sequences, and of runs in each. */
  cases?: number
  runs?: number
  maxRowsPerChange?: number
}

interface Change<Row> {
  kind: 'add' | 'grow' | 'correct' | 'delete' | 'rename'
  /** Choose among the files, and among the free paths or the rows. */
  picks: [number, number]
  rows: Row[]
}

/**
 * Plays random changes to raw files. After each run, every table must equal that of a first run over the
 * same files, and pass `check`. TARN_TEST_SEED and TARN_TEST_CASES widen the search.
 */
export async function expectIncrementalEqualsFull<Row>(scenario: Scenario<Row>) {
  const { cases = 2, runs = 4, maxRowsPerChange = 8 } = scenario
  const [ongoing, fresh] = [await createWorkspace(), await createWorkspace()]
  const change = (...kinds: Change<Row>['kind'][]) =>
    fc.record({
      kind: fc.constantFrom(...kinds),
      picks: fc.tuple(fc.nat(999), fc.nat(999)),
      rows: fc.array(scenario.row, { minLength: 1, maxLength: maxRowsPerChange, size: 'max' }),
    })
  const first = fc.array(change('add'), { minLength: 2, maxLength: 4 })
  const later = fc.array(change('add', 'grow', 'correct', 'delete', 'rename'), { minLength: 1, maxLength: 3 })

  const play = async (rounds: Change<Row>[][]) => {
    const lake = await startLakehouse(ongoing, scenario)
    const files = new Map<string, Row[]>()
    for (const changes of rounds) {
      for (const each of changes) applyChange(lake, scenario, files, each)
      await runOrReload(lake)
      const sorted = [...files].sort(([a], [b]) => (a < b ? -1 : 1))
      const reference = await startLakehouse(fresh, scenario)
      reference.write(Object.fromEntries(sorted.map(([file]) => [file, lake.read(file)])))
      await reference.run()
      expect(await contents(lake)).toEqual(await contents(reference))
      await scenario.check(lake, sorted)
    }
  }
  await fc.assert(fc.asyncProperty(fc.tuple(first, ...Array.from({ length: runs - 1 }, () => later)), play), {
    seed: Number(process.env.TARN_TEST_SEED ?? 1),
    numRuns: Number(process.env.TARN_TEST_CASES ?? cases),
    unbiased: true,
    // Shrinking would replay hundreds of pipeline runs.
    endOnFailure: true,
  })
}

async function startLakehouse<Row>(workspace: Workspace, { template }: Scenario<Row>) {
  const lake = new TestLakehouse(temporaryFolder(), workspace)
  await lake.call('folder.open', { path: lake.root })
  await lake.call('templates.add', template)
  return lake
}

function applyChange<Row>(
  lake: TestLakehouse,
  { paths, render }: Scenario<Row>,
  files: Map<string, Row[]>,
  { kind, picks: [which, where], rows }: Change<Row>,
) {
  const write = (file: string, content: Row[]) => {
    files.set(file, content)
    lake.write({ [file]: render(content, file) })
  }
  const free = paths.filter((each) => !files.has(each))
  if (files.size === 0 || (kind === 'add' && free.length > 0)) return write(free[where % free.length]!, rows)

  const [file, old] = [...files][which % files.size]!
  const targets = free.filter((each) => path.extname(each) === path.extname(file))
  if (kind === 'correct') {
    const index = where % old.length
    write(file, [...old.slice(0, index), ...rows.slice(0, 1), ...old.slice(index + rows.length)])
  } else if (kind === 'delete') {
    files.delete(file)
    lake.remove(file)
  } else if (kind === 'rename' && targets.length > 0) {
    const target = targets[where % targets.length]!
    mkdirSync(path.dirname(path.join(lake.root, target)), { recursive: true })
    renameSync(path.join(lake.root, file), path.join(lake.root, target))
    files.delete(file)
    files.set(target, old)
    // Another source may want the same rows in another layout.
    if (render(old, target) !== lake.read(target)) write(target, old)
  } else {
    write(file, [...old, ...rows])
  }
}

/** A source that has lost all of its files asks for a full reload. No other failure is allowed. */
async function runOrReload(lake: TestLakehouse) {
  const runs = await lake.attempt()
  const errors = runs.flatMap((run) => [run.error, ...run.steps.map((step) => step.error)]).filter(Boolean)
  expect(errors.filter((error) => !error!.message.startsWith('Every file of this source is gone'))).toEqual(
    [],
  )
  if (errors.length > 0) await lake.run({ full: true })
}

/** Every table's rows as sorted text, without load times, and without the noise of the order of a sum. */
async function contents(lake: TestLakehouse) {
  const steady = (key: string, value: unknown) => {
    if (key === '_load_date') return undefined
    if (typeof value !== 'number' || Number.isInteger(value)) return value
    return Number.isFinite(value) ? Number(value.toPrecision(11)) : String(value)
  }
  const tables: Record<string, string[]> = {}
  for (const { name } of await lake.builtTables()) {
    tables[name] = (await lake.query(`FROM ${name}`)).map((row) => JSON.stringify(row, steady)).sort()
  }
  return tables
}
