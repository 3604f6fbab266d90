import { appendFileSync, readdirSync, rmSync } from 'node:fs'
import path from 'node:path'
import { toProblem } from '@shared/errors'
import { sourceSchema } from '@shared/pipeline/source-schema'
import { DeltaStore } from '../../../delta/delta-store'
import { scanSql } from '../../../delta/read/scan'
import { type Files, openDatabase, temporaryFolder, writeFiles } from '../../../testing/fixtures'
import type { StepContext, StepUpdate } from '../../run/step-context'
import { loadSource } from '../load-source'
import { rejectedRowsSql } from '../rejected-rows'
import { SourceMemories } from '../source-memory'
import { sourceStatus } from '../source-status'

export const ticks = { columns: { symbol: { type: 'string' }, price: { type: 'double' } } }

/** A lakehouse with one source, `bronze`, over the folder `Files`. File names are relative to that folder. */
export async function sourceFixture(settings: object, files: Files = {}) {
  const root = temporaryFolder()
  const folder = path.join(root, 'Files')
  const directory = path.join(root, 'Tables', 'bronze')
  writeFiles(folder, files)
  const database = await openDatabase(root)
  const delta = new DeltaStore(database)
  const source = { name: 'bronze', spec: sourceSchema.parse({ files: 'Files/**', ...settings }) }
  const sources = new SourceMemories(root)
  const snapshot = async () => (await delta.latest(directory))!

  async function run(overrides: Partial<StepContext> = {}) {
    const counts: StepUpdate = {}
    const warnings: string[] = []
    const report = ({ warning, ...update }: StepUpdate) => {
      if (warning) warnings.push(warning)
      Object.assign(counts, update)
    }
    // Another store stands for another process, which remembers nothing.
    const memory = (overrides.delta ? new SourceMemories(overrides.database?.root ?? root) : sources).of(
      source.name,
    )
    const { signal } = new AbortController()
    const context = {
      database,
      delta,
      pipeline: 'test',
      runId: () => 1,
      full: false,
      streaming: false,
      signal,
      report,
    }
    return {
      ...(await loadSource({ ...context, ...overrides }, source, memory)),
      ...counts,
      warnings,
    }
  }

  /** Values come as text. `bronze` and `rejected` name the table and its rejected rows. */
  function query(select: string) {
    return database.withConnection({}, async (connection) => {
      const table = await snapshot()
      return connection.tuples<(string | null)[]>(`
        WITH bronze AS (${await scanSql(connection, table)}), rejected AS (${await rejectedRowsSql(table)})
        SELECT COLUMNS(*)::VARCHAR FROM (${select})`)
    })
  }

  return {
    root,
    database,
    delta,
    source,
    snapshot,
    run,
    query,
    failure: (overrides?: Partial<StepContext>) => run(overrides).then(() => null, toProblem),
    status: async () => {
      const {
        source: { files },
        stale,
      } = await sourceStatus({ database, delta, sources }, 'test', source)
      return { files, stale }
    },
    rows: (columns = '* EXCLUDE (_load_date, _folder_name, _file_name, _source_path, _row_number)') =>
      query(`SELECT ${columns} FROM bronze ORDER BY _source_path, _row_number`),
    columns: async () =>
      (await snapshot()).columns
        .filter(({ name }) => !name.startsWith('_'))
        .map(({ name, type }) => `${name} ${type}`),
    tableFiles: () =>
      readdirSync(directory, { recursive: true })
        .filter((name) => String(name).endsWith('.parquet'))
        .sort(),
    write: (more: Files) => writeFiles(folder, more),
    append: (name: string, text: string | Uint8Array) => appendFileSync(path.join(folder, name), text),
    remove: (name: string) => rmSync(path.join(folder, name), { force: true }),
  }
}
