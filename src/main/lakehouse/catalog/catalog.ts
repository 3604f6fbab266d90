import { readdir } from 'node:fs/promises'
import pLimit from 'p-limit'
import type { TableDetail, TableSummary } from '@shared/contract/tables'
import { describeProblem, TarnError, toProblem } from '@shared/errors'
import type { DeltaStore } from '../../delta/delta-store'
import { scanSql } from '../../delta/read/scan'
import type { Snapshot } from '../../delta/types'
import type { Database } from '../../duckdb/database'
import { type RawFile, SLOW_BYTES, statFiles } from '../../ingest'
import { tableKey } from '../../pipelines/definition/pipeline'
import type { InputTable } from '../../pipelines/input-table'
import { ownerOf, tablePath } from '../../pipelines/owned-table'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { type ColumnPeek, columnPeek } from './column-peek'
import { discover, type Discovery, type Entry, isCurrent } from './discover'
import { FileTables } from './file-tables'
import { ParquetFooters } from './parquet-footers'
import { SmallFileCounts } from './small-file-counts'
import { blankDetail, deltaFacts, fileFacts, summaryOf } from './table-facts'

export interface CatalogObserver {
  discovered(discovery: Discovery): void
  /** A table that was listed without its row count now has one, or an error. */
  counted(): void
}

const MAX_TABLES = 2000
/** A larger table is not copied merely to show a count. */
const MAX_BACKGROUND_BYTES = 256 * 2 ** 20
/** The list waits for the count of a Parquet or small CSV table that has no more files than this. */
const MAX_FILES_COUNTED = 8
/** Leaves one of the database's three queries to whatever the user asks for. */
const SCANS_AT_ONCE = 2

/** The tables of the open folder. */
export class Catalog {
  /** While there is one, listing starts the scans that row counts need. */
  observer: CatalogObserver | null = null
  private readonly fileTables: FileTables
  private readonly footers: ParquetFooters
  private readonly smallFiles = new SmallFileCounts()
  private readonly peek: ColumnPeek
  private readonly searches = pLimit(1)
  private readonly scans = pLimit(SCANS_AT_ONCE)
  private readonly awaitingScan = new Set<string>()
  private nextSearch: Promise<Discovery> | null = null
  private known: Discovery | null = null

  constructor(
    private readonly database: Database,
    private readonly delta: DeltaStore,
  ) {
    this.fileTables = new FileTables(database, () => this.observer?.counted())
    this.footers = new ParquetFooters(database)
    this.peek = columnPeek(database.root, this.footers)
  }

  /** Searches the folder anew. Callers who arrive before a search begins share it. */
  search(): Promise<Discovery> {
    return (this.nextSearch ??= this.searches(async () => {
      this.nextSearch = null
      this.known = await discover(this.database.root, this.delta, this.peek)
      this.observer?.discovered(this.known)
      return this.known
    }))
  }

  /** Row counts that need a scan are null until it is done, unless `wait` is set. */
  async list({ wait = false } = {}): Promise<TableSummary[]> {
    const entries = [...(await this.search()).entries.values()].slice(0, MAX_TABLES)
    const summarise = async (entry: Entry): Promise<TableSummary | null> => {
      const rows = await this.rowsWithoutReading(entry)
      if (rows !== null) return summaryOf({ ...blankDetail(entry), rows })
      const detail = await (wait && entry.files.length > 0
        ? this.scans(() => this.describe(entry, true))
        : this.describe(entry, false))
      return detail && summaryOf(detail)
    }
    return (await Promise.all(entries.map(summarise))).flatMap((table) => table ?? [])
  }

  /** What the list leaves out, and why. */
  async notices(): Promise<string[]> {
    const { notices, entries } = await (this.nextSearch ?? this.searches(() => this.known)).then(
      (known) => known ?? this.search(),
    )
    const [shown, all] = [MAX_TABLES, entries.size].map((count) => count.toLocaleString('en-US'))
    const cut = `Only ${shown} of ${all} tables are listed. Open a folder further down to see the rest.`
    return entries.size > MAX_TABLES ? [...notices, cut] : notices
  }

  async detail(name: string): Promise<TableDetail> {
    const entry = await this.entry(name)
    const detail = entry && (await this.describe(entry, true))
    if (!detail) throw noSuchTable(name)
    return detail
  }

  async find(name: string): Promise<InputTable | null> {
    const owned = await this.findOwned(name)
    if (owned) return owned
    const entry = await this.entry(name)
    if (!entry) return null
    if (entry.error) throw new TarnError(entry.error, { file: entry.path })
    if (entry.format === 'delta') {
      const snapshot = await this.snapshotOf(entry)
      return snapshot && deltaInput(entry.name, snapshot)
    }
    const { id, read } = await this.fileTables.state(entry)
    const { sql, columns, rows, rejected, warnings } = await read()
    const scan = (): Promise<string> => Promise.resolve(sql)
    return {
      name: entry.name,
      id,
      version: 0,
      columns,
      snapshot: null,
      scan,
      files: { rows, rejected, warnings },
    }
  }

  /** The first file of a table of text files, if reading them all would keep someone waiting. */
  async firstUnreadFile(name: string): Promise<RawFile | null> {
    const entry = await this.entry(name)
    if (!entry || entry.error || entry.format === 'delta' || entry.format === 'parquet') return null
    const { files, isRead } = await this.fileTables.state(entry)
    return isRead || files.reduce((sum, file) => sum + file.size, 0) < SLOW_BYTES ? null : (files[0] ?? null)
  }

  async require(name: string): Promise<InputTable> {
    const table = await this.find(name)
    if (!table) throw noSuchTable(name)
    return table
  }

  /** A pipeline's table has its name whatever else is in the folder, so it is found without a search. */
  private async findOwned(name: string): Promise<InputTable | null> {
    const names = await orIfMissing(readdir(await resolveInside(this.database.root, 'Tables')), [])
    const stored = names.find((other) => tableKey(other) === tableKey(name))
    const snapshot = stored && (await this.snapshot(tablePath(stored)))
    return stored && snapshot && ownerOf(snapshot) ? deltaInput(stored, snapshot) : null
  }

  private async entry(name: string): Promise<Entry | undefined> {
    const known = this.known?.entries.get(tableKey(name))
    if (known && (await isCurrent(this.database.root, known))) return known
    return (await this.search()).entries.get(tableKey(name))
  }

  /** Once a table has been read, that reading speaks for it, since it may have found a fault. */
  private async rowsWithoutReading(entry: Entry): Promise<number | null> {
    const { format, files, error, raw } = entry
    const counter = format === 'parquet' ? this.footers : format === 'csv' ? this.smallFiles : null
    if (!counter || error || raw || files.length > MAX_FILES_COUNTED || this.fileTables.wasRead(entry))
      return null
    return statFiles(this.database.root, files).then(
      (found) => counter.rowCount(found),
      () => null,
    )
  }

  /** Null for a pipeline's table that has no commit yet. */
  private async describe(entry: Entry, wait: boolean): Promise<TableDetail | null> {
    const blank = blankDetail(entry)
    if (entry.error) return blank
    try {
      if (entry.format === 'delta') {
        const snapshot = await this.snapshotOf(entry)
        return snapshot && { ...blank, ...deltaFacts(snapshot), rows: await this.delta.rowCount(snapshot) }
      }
      if (!wait && entry.raw && !this.fileTables.wasRead(entry)) return blank
      const { files, isRead, read } = await this.fileTables.state(entry)
      if (wait || isRead) return { ...blank, ...fileFacts(files, await read()) }
      const bytes = files.reduce((sum, file) => sum + file.size, 0)
      if (!entry.raw && (entry.format === 'parquet' || bytes <= MAX_BACKGROUND_BYTES)) this.scanLater(entry)
      return blank
    } catch (error) {
      return { ...blank, error: describeProblem(toProblem(error)) }
    }
  }

  private scanLater(entry: Entry): void {
    if (!this.observer || this.awaitingScan.has(entry.name)) return
    this.awaitingScan.add(entry.name)
    void this.scans(async () => {
      this.awaitingScan.delete(entry.name)
      const latest = this.known?.entries.get(tableKey(entry.name))
      if (this.observer && latest) await this.describe(latest, true)
    })
  }

  private async snapshotOf({ path, isOwned }: Entry): Promise<Snapshot | null> {
    const snapshot = await this.snapshot(path)
    if (snapshot || isOwned) return snapshot
    throw new TarnError('The Delta log has no commits.', {
      file: `${path}/_delta_log`,
      hint: 'If the table is a copy, copy it again with all of its log.',
    })
  }

  private async snapshot(path: string): Promise<Snapshot | null> {
    return this.delta.latest(await resolveInside(this.database.root, path))
  }
}

function deltaInput(name: string, snapshot: Snapshot): InputTable {
  const { tableId: id, version, columns } = snapshot
  return {
    name,
    id,
    version,
    columns,
    snapshot,
    scan: (connection, options) => scanSql(connection, snapshot, options),
  }
}

function noSuchTable(name: string): TarnError {
  return new TarnError(`There is no table named ${name}.`, {
    hint: 'Check the spelling, or run the pipeline that builds it.',
  })
}
