import { stat } from 'node:fs/promises'
import path from 'node:path'
import type { Folder } from '@shared/contract/app'
import type { Dataset } from '@shared/contract/dataset'
import type { AppEvent } from '@shared/contract/events'
import { TarnError } from '@shared/errors'
import { DeltaStore } from '../delta/delta-store'
import type { Connection, ConnectionOptions } from '../duckdb/connection'
import { Database } from '../duckdb/database'
import { ChartCache } from '../explore/chart/chart-cache'
import { SortedCopies } from '../explore/grid/sorted-copy'
import { Summaries } from '../explore/dashboard/summaries'
import type { Relation } from '../explore/relation'
import type { Engine } from '../pipelines/engine'
import { Runner } from '../pipelines/run/runner'
import { SourceMemories } from '../pipelines/sources/source-memory'
import { Scheduler } from '../pipelines/triggers/scheduler'
import { orIfMissing } from '../system/files'
import { Catalog } from './catalog/catalog'
import { Simulation } from './demo/simulation'
import { FolderWatcher } from './folder-watcher'
import { StagedFiles } from './import/staged-files'
import { datasetRelation } from './relations'
import { QueryResults } from './sql/query-results'
import { runQuery } from './sql/run-query'
import { Wrangling } from './wrangling'

type RelationWork<Result> = (connection: Connection, relation: Relation) => Promise<Result>

export function describeFolder(folder: string): Folder {
  return { path: folder, name: path.basename(folder) || folder }
}

/** An open folder. Opening it writes nothing into it. */
export class Lakehouse {
  readonly root: string
  readonly delta: DeltaStore
  readonly catalog: Catalog
  readonly engine: Engine
  readonly runner: Runner
  readonly scheduler: Scheduler
  private watcher: FolderWatcher | null = null
  readonly results: QueryResults
  readonly sortedCopies: SortedCopies
  readonly chartCache: ChartCache
  readonly summaries: Summaries
  readonly staged: StagedFiles
  readonly wrangling: Wrangling
  readonly simulation: Simulation

  private constructor(
    readonly database: Database,
    private readonly announce: (event: AppEvent) => void,
  ) {
    const emit = (event: AppEvent): void => {
      if (event.type === 'run-changed') this.watcher?.pause(event.run.status === 'running')
      announce(event)
    }
    this.root = database.root
    this.delta = new DeltaStore(database)
    this.catalog = new Catalog(database, this.delta)
    this.engine = {
      database,
      delta: this.delta,
      findTable: (name) => this.catalog.find(name),
      sources: new SourceMemories(this.root),
      emit,
    }
    this.runner = new Runner(this.engine)
    this.scheduler = new Scheduler(this.engine, this.runner)
    this.simulation = new Simulation(this.engine, this.runner)
    this.results = new QueryResults(database)
    this.chartCache = new ChartCache(database)
    this.summaries = new Summaries(database)
    this.sortedCopies = new SortedCopies(database)
    this.staged = new StagedFiles(database)
    this.wrangling = new Wrangling(database, this.catalog)
  }

  static async open(folder: string, emit: (event: AppEvent) => void): Promise<Lakehouse> {
    const info = await orIfMissing(stat(folder), null)
    if (!info)
      throw new TarnError(`There is no folder at ${folder}.`, { hint: 'It may have been moved or renamed.' })
    if (!info.isDirectory())
      throw new TarnError(`${folder} is a file.`, { hint: 'Open the folder that holds it.' })
    return new Lakehouse(await Database.open(folder), emit)
  }

  /** From now on, changes on disk and late row counts arrive as events. */
  watch(): void {
    this.catalog.observer = this.watcher = new FolderWatcher(this.root, this.catalog, this.announce)
    // The first listing meets the same failure, and reports it.
    this.catalog.search().catch(() => null)
  }

  /** What the list of tables leaves out, or may be late to show. */
  async notices(): Promise<string[]> {
    return [...(await this.catalog.notices()), ...(this.watcher?.notice ? [this.watcher.notice] : [])]
  }

  withDataset<Result>(
    dataset: Dataset,
    options: ConnectionOptions,
    work: RelationWork<Result>,
  ): Promise<Result> {
    return this.database.withConnection(options, async (connection) =>
      work(connection, await datasetRelation(this, connection, dataset)),
    )
  }

  /** As `withDataset`, for a user's SQL, which must be one read-only SELECT. */
  withQuery<Result>(sql: string, options: ConnectionOptions, work: RelationWork<Result>): Promise<Result> {
    return this.database.withConnection(options, (connection) =>
      runQuery(this, connection, sql, (relation) => work(connection, relation)),
    )
  }

  async close(): Promise<void> {
    this.watcher?.close()
    this.catalog.observer = null
    await Promise.all([this.simulation.stop(), this.scheduler.stop(), this.runner.cancel()])
    await this.database.close()
  }
}
