import { readdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { expect } from 'vitest'
import type { Run } from '@shared/contract/runs'
import { Random } from '../../../lakehouse/demo/random'
import { tarn } from '../../../testing/command'
import { temporaryFolder, writeFiles } from '../../../testing/fixtures'
import { openLakehouse, type TestLakehouse } from '../../../testing/lakehouse'
import { readings, readingsPipeline } from '../../../testing/readings-pipeline'

interface Reading {
  sensor: string
  taken: string
  value: number
}

export const TABLES = ['readings', 'even', 'totals', 'daily'] as const
/** Each table's rows, as sorted lines. */
export type Contents = Record<(typeof TABLES)[number], string[]>

const PIPELINE = readingsPipeline({
  even: { write: 'append', sql: 'SELECT sensor, taken, value FROM readings WHERE value % 2 = 0' },
  totals: {
    write: 'merge',
    keys: ['sensor'],
    sql: 'SELECT sensor, sum(value) AS total FROM readings GROUP BY 1',
  },
  daily: {
    write: 'merge',
    keys: ['sensor', 'day'],
    incremental: { time: 'taken', output_time: 'day', grain: 'day' },
    sql: 'SELECT sensor, taken::DATE AS day, sum(value) AS total FROM even GROUP BY ALL',
  },
})
const LOG_FILE = /^(\d{20}\.(json|checkpoint\.parquet)|_last_checkpoint)$/

/** A lakehouse of generated readings, which knows without SQL what each of its tables should hold. */
export class SensorLake {
  private readonly files = new Map<string, Reading[]>()
  private filesAdded = 0

  constructor(
    public root = temporaryFolder(),
    private readonly random = new Random(1),
  ) {
    writeFiles(root, PIPELINE)
  }

  addFile(rows = 20) {
    this.write(`Files/${this.filesAdded++}.csv`, this.generate(rows))
    return this
  }

  /** Grows, corrects or deletes one of the files. */
  changeFile(rows: number) {
    const [name, old] = [...this.files][this.below(this.files.size)]!
    const kind = this.below(this.files.size > 2 ? 3 : 2)
    if (kind < 2) return this.write(name, [...(kind === 0 ? old : old.slice(1)), ...this.generate(rows)])
    this.files.delete(name)
    rmSync(path.join(this.root, name))
  }

  expected(): Contents {
    const all = [...this.files.values()].flat()
    const even = all.filter(({ value }) => value % 2 === 0)
    return {
      readings: all.map(line).sort(),
      even: even.map(line).sort(),
      totals: sums(all, ({ sensor }) => sensor),
      daily: sums(even, ({ sensor, taken }) => `${sensor},${taken.slice(0, 10)}`),
    }
  }

  /** Lends `work` the folder, opened anew so that nothing is cached. */
  async open<Result>(work: (lake: TestLakehouse) => Promise<Result>) {
    const lake = await openLakehouse({}, this.root)
    return work(lake).finally(() => lake.workspace.close())
  }

  /** Also checks the row counts that the logs give. A table that is not built yet has no rows. */
  stored() {
    return this.open(async (lake) => {
      const contents: Contents = { readings: [], even: [], totals: [], daily: [] }
      const listed = await lake.builtTables()
      for (const name of TABLES) {
        const table = listed.find((table) => table.name === name)
        if (!table) continue
        expect(table.error).toBeNull()
        const rows = await lake.tuples(`SELECT COLUMNS('^[a-z]') FROM ${name}`)
        contents[name] = rows.map((row) => row.join()).sort()
        expect(table.rows).toBe(rows.length)
      }
      return contents
    })
  }

  async expectOldOrNew(old: Contents) {
    const [stored, expected] = [await this.stored(), this.expected()]
    for (const name of TABLES) {
      if (stored[name].join('\n') !== old[name].join('\n')) expect(stored[name], name).toEqual(expected[name])
    }
  }

  /** The run before a fault, which needs no process of its own. */
  async build() {
    await this.open((lake) => lake.run())
    return this.expectComplete()
  }

  async expectCleanRun() {
    expect(await tarn('run', this.root)).toMatchObject({ code: 0 })
    return this.expectComplete()
  }

  private async expectComplete() {
    expect(await this.stored()).toEqual(this.expected())
    expect(litter(this.root)).toEqual([])
    return this.expected()
  }

  private write(name: string, rows: Reading[]) {
    this.files.set(name, rows)
    writeFiles(this.root, { [name]: readings(...rows.map(line)) })
  }

  private generate(rows: number) {
    const day = 10 + this.below(8)
    return Array.from({ length: rows }, () => ({
      sensor: `s${this.below(40)}`,
      taken: `2024-03-${day + this.below(2)} ${10 + this.below(14)}:${10 + this.below(50)}:00`,
      value: this.below(1_000_000),
    }))
  }

  private below(limit: number) {
    return Math.floor(this.random.between(0, limit))
  }
}

/** The files under Tables/ that are neither part of a log nor named in one. */
export function litter(root: string) {
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.parentPath.startsWith(path.join(root, 'Tables')))
    .map((entry) => path.join(entry.parentPath, entry.name))
  const commits = files.filter((file) => /\d{20}\.json$/.test(file))
  const logs = commits.map((file) => readFileSync(file, 'utf8')).join()
  return files
    .filter((file) => !LOG_FILE.test(path.basename(file)) && !logs.includes(path.basename(file)))
    .map((file) => path.relative(root, file))
}

export async function history(root: string) {
  const { stdout, stderr } = await tarn('history', root, '--json')
  expect(stderr).toBe('')
  return JSON.parse(stdout) as Run[]
}

function line({ sensor, taken, value }: Reading) {
  return `${sensor},${taken},${value}`
}

function sums(rows: Reading[], keyOf: (row: Reading) => string) {
  const totals = new Map<string, number>()
  for (const row of rows) totals.set(keyOf(row), (totals.get(keyOf(row)) ?? 0) + row.value)
  return [...totals].map((entry) => entry.join()).sort()
}
