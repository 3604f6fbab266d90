import type { Dataset } from '@shared/contract/dataset'
import { TarnError } from '@shared/errors'
import type { DeltaStore } from '../delta/delta-store'
import type { Connection } from '../duckdb/connection'
import { rowsOnlyInSql } from '../explore/changed-rows'
import { fileLiteral } from '../duckdb/quote'
import type { Relation } from '../explore/relation'
import { inputWarnings } from '../pipelines/input-table'
import { rejectedRowsSql } from '../pipelines/sources/rejected-rows'
import { violationsFile } from '../pipelines/tables/violations'
import { exists } from '../system/files'
import { digestOf } from '../system/hash'
import type { Catalog } from './catalog/catalog'
import type { QueryResults } from './sql/query-results'
import { requireSnapshot, tableAtVersion } from './table-at-version'
import type { Wrangling } from './wrangling'

/** The parts of a lakehouse that hold its tables. */
export interface TableStores {
  root: string
  catalog: Catalog
  delta: DeltaStore
}

export async function datasetRelation(
  { root, catalog, delta, results, wrangling }: TableStores & { results: QueryResults; wrangling: Wrangling },
  connection: Connection,
  dataset: Dataset,
): Promise<Relation> {
  switch (dataset.kind) {
    case 'table': {
      const table = await tableAtVersion(delta, await catalog.require(dataset.name), dataset.version)
      const { id, version, columns, snapshot } = table
      const rowCount = snapshot ? await delta.rowCount(snapshot) : (table.files?.rows ?? null)
      return {
        sql: await table.scan(connection),
        columns,
        key: digestOf([root, table.name, id, version]),
        rowCount,
        snapshot,
        warnings: inputWarnings(table),
      }
    }
    case 'query':
      return results.relation(dataset.id)
    case 'wrangle':
      return wrangling.relation(connection, dataset)
    case 'step-preview':
      return wrangling.previews.relation(dataset.id)
    case 'difference': {
      const { directory } = requireSnapshot(await catalog.require(dataset.table))
      const snapshot = await delta.at(directory, dataset.version)
      const other = await delta.at(directory, dataset.other)
      return selectRelation(connection, await rowsOnlyInSql(connection, snapshot, other))
    }
    case 'rejected': {
      const { snapshot, files } = await catalog.require(dataset.table)
      if (files?.rejected) return selectRelation(connection, files.rejected.sql)
      if (!snapshot)
        throw new TarnError(`${dataset.table} is not loaded by a pipeline, so it has no rejected rows.`)
      return selectRelation(connection, await rejectedRowsSql(snapshot))
    }
    case 'violations': {
      const file = await violationsFile(root, dataset)
      if (!(await exists(file)))
        throw new TarnError('The rows that broke this expectation are no longer kept.')
      return selectRelation(
        connection,
        `SELECT * FROM read_parquet(${fileLiteral(file)}, hive_partitioning = false)`,
      )
    }
  }
}

export async function selectRelation(connection: Connection, sql: string): Promise<Relation> {
  return { sql, columns: await connection.columns(sql), key: digestOf(sql), rowCount: null, snapshot: null }
}
