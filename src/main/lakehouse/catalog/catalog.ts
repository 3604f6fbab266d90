import { readdir } from 'node:fs/promises'
import type { Layer, TableDetail, TableSummary } from '@shared/contract/tables'
import { describeProblem, TarnError, toProblem } from '@shared/errors'
import type { DeltaStore } from '../../delta/delta-store'
import { scanSql } from '../../delta/scan'
import type { Snapshot } from '../../delta/types'
import type { Database } from '../../duckdb/database'
import { loadPipelines } from '../../pipelines/definition/load-pipelines'
import { tableKey } from '../../pipelines/definition/pipeline'
import type { InputTable } from '../../pipelines/input-table'
import { ownerOf, tablePath } from '../../pipelines/owned-table'
import { rejectedRowCount } from '../../pipelines/sources/rejected-rows'
import { orIfMissing } from '../../system/files'
import { resolveInside } from '../../system/paths'

const LAYER_ORDER = ['bronze', 'silver', 'gold', 'other']

/** The tables of the open folder. */
export class Catalog {
  constructor(
    private readonly database: Database,
    private readonly delta: DeltaStore,
  ) {}

  async list(): Promise<TableSummary[]> {
    const layers = await this.declaredLayers()
    const tables = await Promise.all((await this.names()).map((name) => this.summarise(name, layers)))
    return tables
      .flatMap((table) => table ?? [])
      .sort((a, b) => LAYER_ORDER.indexOf(a.layer) - LAYER_ORDER.indexOf(b.layer))
  }

  async detail(name: string): Promise<TableDetail> {
    const stored = await this.storedName(name)
    const summary = stored && (await this.summarise(stored, await this.declaredLayers()))
    if (!summary) throw noSuchTable(name)
    const snapshot = summary.error ? null : await this.snapshot(summary.name)
    return {
      ...summary,
      columns: snapshot?.columns ?? [],
      partitionColumns: snapshot?.partitionColumns ?? [],
      files: snapshot?.files.length ?? 0,
      bytes: snapshot?.files.reduce((sum, file) => sum + file.size, 0) ?? 0,
      updatedAt: snapshot && new Date(snapshot.timestamp).toISOString(),
      rejectedRows: snapshot ? rejectedRowCount(snapshot) : 0,
    }
  }

  async find(name: string): Promise<InputTable | null> {
    const stored = await this.storedName(name)
    const snapshot = stored && (await this.snapshot(stored))
    if (!stored || !snapshot) return null
    const { tableId: id, version, columns } = snapshot
    return {
      name: stored,
      id,
      version,
      columns,
      snapshot,
      scan: (connection, options) => scanSql(connection, snapshot, options),
    }
  }

  async require(name: string): Promise<InputTable> {
    const table = await this.find(name)
    if (!table) throw noSuchTable(name)
    return table
  }

  private async summarise(name: string, layers: ReadonlyMap<string, Layer>): Promise<TableSummary | null> {
    const table = {
      name,
      layer: layers.get(tableKey(name)) ?? 'other',
      format: 'delta',
      path: tablePath(name),
    } as const
    try {
      const snapshot = await this.snapshot(name)
      if (!snapshot) return null
      const rows = await this.delta.rowCount(snapshot)
      return { ...table, rows, version: snapshot.version, error: null, pipeline: ownerOf(snapshot) }
    } catch (error) {
      return { ...table, rows: null, version: null, error: describeProblem(toProblem(error)), pipeline: null }
    }
  }

  private async declaredLayers(): Promise<Map<string, Layer>> {
    const nodes = (await loadPipelines(this.database)).flatMap((pipeline) => pipeline.nodes)
    return new Map(nodes.map(({ name, layer }) => [tableKey(name), layer]))
  }

  private async storedName(name: string): Promise<string | undefined> {
    return (await this.names()).find((stored) => tableKey(stored) === tableKey(name))
  }

  private async names(): Promise<string[]> {
    return (await orIfMissing(readdir(await resolveInside(this.database.root, 'Tables')), [])).sort()
  }

  private async snapshot(name: string): Promise<Snapshot | null> {
    return this.delta.latest(await resolveInside(this.database.root, tablePath(name)))
  }
}

function noSuchTable(name: string): TarnError {
  return new TarnError(`There is no table named ${name}.`, {
    hint: 'Check the spelling, or run the pipeline that builds it.',
  })
}
