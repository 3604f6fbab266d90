import type { TableDetail, TableSummary } from '@shared/contract/tables'
import type { Snapshot } from '../../delta/types'
import type { RawFile } from '../../ingest'
import { ownerOf } from '../../pipelines/owned-table'
import { rejectedRowCount } from '../../pipelines/sources/rejected-rows'
import type { Entry } from './discover'
import type { FileTable } from './read-files'

/** What is known of a table before anything in it is read. */
export function blankDetail({ name, layer, format, path, raw, error }: Entry): TableDetail {
  return {
    name,
    layer,
    format,
    path,
    raw,
    error: error ?? null,
    rows: null,
    version: null,
    pipeline: null,
    columns: [],
    partitionColumns: [],
    files: 0,
    bytes: 0,
    updatedAt: null,
    rejectedRows: 0,
  }
}

export function deltaFacts(snapshot: Snapshot): Partial<TableDetail> {
  return {
    ...sizeOf(snapshot.files),
    version: snapshot.version,
    pipeline: ownerOf(snapshot),
    columns: snapshot.columns,
    unreadableColumns: snapshot.unreadableColumns.length > 0 ? snapshot.unreadableColumns : undefined,
    partitionColumns: snapshot.partitionColumns,
    updatedAt: new Date(snapshot.timestamp).toISOString(),
    rejectedRows: rejectedRowCount(snapshot),
  }
}

export function fileFacts(files: readonly RawFile[], table: FileTable): Partial<TableDetail> {
  const { rows, columns, partitionColumns, rejected } = table
  return { ...sizeOf(files), rows, columns, partitionColumns, rejectedRows: rejected?.rows ?? 0 }
}

export function summaryOf(detail: TableDetail): TableSummary {
  const { name, layer, format, path, raw, rows, rejectedRows, version, error, pipeline, unreadableColumns } =
    detail
  return { name, layer, format, path, raw, rows, rejectedRows, version, error, pipeline, unreadableColumns }
}

function sizeOf(files: readonly { size: number }[]): Pick<TableDetail, 'files' | 'bytes'> {
  return { files: files.length, bytes: files.reduce((sum, file) => sum + file.size, 0) }
}
