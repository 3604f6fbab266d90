import { readdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import type { RequestInput } from '@shared/contract'
import type { Run } from '@shared/contract/runs'
import { Workspace } from '../lakehouse/workspace'
import { type Files, temporaryFolder, writeFiles } from './fixtures'

export const resources = path.resolve(import.meta.dirname, '../../../resources')

export async function createWorkspace(dataFolder = temporaryFolder()) {
  const workspace = await Workspace.create({ dataFolder, resources, version: '0.0.0', remember: true })
  onTestFinished(() => workspace.close())
  return workspace
}

/** An open folder, driven through the contract as the window drives it. */
export class TestLakehouse {
  readonly call: Workspace['call']

  constructor(
    readonly root: string,
    readonly workspace: Workspace,
  ) {
    this.call = workspace.call.bind(workspace)
  }

  write(files: Files) {
    writeFiles(this.root, files)
  }

  read(file: string) {
    return readFileSync(path.join(this.root, file), 'utf8')
  }

  remove(file: string) {
    rmSync(path.join(this.root, file), { recursive: true })
  }

  /** Runs, whatever comes of it. */
  attempt(request: RequestInput<'runs.start'> = {}) {
    return this.call('runs.start', request)
  }

  /** Runs, expects success, and returns the last pipeline's run. */
  async run(request: RequestInput<'runs.start'> = {}) {
    const runs = await this.attempt(request)
    expect(
      runs.flatMap((run) => [run.error, ...run.steps.map((step) => step.error)]).filter(Boolean),
    ).toEqual([])
    expect(runs.filter((run) => run.status !== 'succeeded')).toEqual([])
    return runs.at(-1)!
  }

  /** Rows as plain values: every number as a number, dates and timestamps as DuckDB writes them. */
  query<Row = Record<string, unknown>>(sql: string) {
    return this.workspace.lakehouse.withQuery(sql, {}, async (connection, relation) => {
      const texts = await connection.tuples<(string | null)[]>(
        `SELECT CAST(COLUMNS(*) AS VARCHAR) FROM (${relation.sql})`,
      )
      const plain = (text: string | null, kind: string) =>
        text !== null && ['integer', 'decimal', 'float'].includes(kind) ? Number(text) : text
      return texts.map(
        (row) =>
          Object.fromEntries(
            relation.columns.map(({ name, kind }, index) => [name, plain(row[index]!, kind)]),
          ) as Row,
      )
    })
  }

  /** As `query`, by position. */
  async tuples(sql: string) {
    return (await this.query(sql)).map((row) => Object.values(row))
  }

  /** The listed tables, without the raw files among them. */
  async builtTables() {
    return (await this.call('tables.list', {})).filter(({ format }) => format === 'delta')
  }

  async versions() {
    return Object.fromEntries((await this.builtTables()).map(({ name, version }) => [name, version]))
  }

  /** The paths of a table's live data files. */
  async dataFiles(table: string) {
    return (await this.workspace.lakehouse.catalog.require(table)).snapshot!.files.map((file) => file.path)
  }

  /** Every path in the folder. */
  listing() {
    return readdirSync(this.root, { recursive: true }).sort()
  }
}

export async function openLakehouse(files: Files = {}, root = temporaryFolder()) {
  writeFiles(root, files)
  const workspace = await createWorkspace()
  await workspace.call('folder.open', { path: root })
  return new TestLakehouse(root, workspace)
}

export function stepOf(run: Run, table: string) {
  return run.steps.find((step) => step.table === table)!
}
