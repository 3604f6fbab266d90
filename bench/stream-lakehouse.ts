import { appendFile, mkdir, writeFile } from 'node:fs/promises'
import path from 'node:path'
import { DeltaStore } from '../src/main/delta/delta-store'
import { scanSql } from '../src/main/delta/read/scan'
import { Lakehouse } from '../src/main/lakehouse/lakehouse'

const SENSORS = 10
const TABLES = ['readings', 'minutes']
const RAW_FILE = 'Files/readings.csv'

const FILES = {
  [RAW_FILE]: 'sensor,taken,value\n',
  'pipelines/stream/pipeline.yaml': `
format: 1
sources:
  readings:
    files: Files/*.csv
    columns: { sensor: { type: long }, taken: { type: timestamp }, value: { type: long } }
tables:
  minutes: { layer: silver, incremental: { time: taken, grain: minute } }
`,
  'pipelines/stream/minutes.sql': `
SELECT date_trunc('minute', taken) AS taken, sensor, CAST(sum(value) AS BIGINT) AS value FROM readings GROUP BY ALL`,
}

/** A growing file of generated readings that feeds a source and an incremental table, watched as in the window. */
export class StreamLakehouse {
  batches = 0

  private constructor(private readonly lakehouse: Lakehouse) {}

  static async create(root: string): Promise<StreamLakehouse> {
    for (const [name, content] of Object.entries(FILES)) {
      await mkdir(path.dirname(path.join(root, name)), { recursive: true })
      await writeFile(path.join(root, name), content)
    }
    const lakehouse = await Lakehouse.open(root, () => undefined)
    lakehouse.watch()
    return new StreamLakehouse(lakehouse)
  }

  /** Half a minute of readings, so that batches take turns to add a period and to rewrite one. */
  async runBatch(): Promise<void> {
    const { root, runner } = this.lakehouse
    const taken = new Date(Date.UTC(2024, 0) + this.batches++ * 30_000).toISOString()
    const lines = Array.from({ length: SENSORS }, (_, sensor) => `${sensor},${taken},${this.batches}\n`)
    await appendFile(path.join(root, RAW_FILE), lines.join(''))
    const [run] = await runner.run({ pipelines: [], full: false, trigger: 'continuous' })
    const expected = this.batches === 1 ? 'rebuilt' : 'incremental'
    if (!run?.steps.every(({ action, warnings }) => action === expected && warnings.length === 0))
      throw new Error(`Batch ${this.batches} went wrong: ${JSON.stringify(run)}`)
  }

  /** Reads each table's log with nothing cached, counts its rows and fetches a first page. */
  async openTables(): Promise<void> {
    const { database } = this.lakehouse
    const delta = new DeltaStore(database)
    for (const table of TABLES) {
      const snapshot = await delta.latest(`Tables/${table}`)
      if (!snapshot) throw new Error(`${table} is missing.`)
      await delta.rowCount(snapshot)
      await database.withConnection({}, async (connection) =>
        connection.run(`FROM (${await scanSql(connection, snapshot)}) LIMIT 100`),
      )
    }
  }

  /** Batch n gives each sensor the value n, so a lost or doubled row shows in the sum. */
  async verify(): Promise<void> {
    const expected = (SENSORS * this.batches * (this.batches + 1)) / 2
    for (const table of TABLES) {
      const sum = await this.lakehouse.withQuery(
        `SELECT sum(value) FROM ${table}`,
        {},
        (connection, { sql }) => connection.value<bigint>(sql),
      )
      if (Number(sum) !== expected) throw new Error(`${table} sums to ${sum}, not ${expected}.`)
    }
  }

  close(): Promise<void> {
    return this.lakehouse.close()
  }
}
