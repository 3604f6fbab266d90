import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { TarnError } from '@shared/errors'
import { assertWritable, isEnabled } from './features'
import { fileKey } from '../file-paths'
import { allFields, columnsOf } from '../schema'
import { fileStats, liveRows } from '../stats'
import type { Commit, DataFile, Metadata, Snapshot } from '../types'

/** The lines of a commit. Refuses one that would break the table's rules or leave it unreadable. */
export function commitActions(commit: Commit): object[] {
  const { base, add = [], remove = [], dataChange = true, transactions = {} } = commit
  const now = Date.now()
  const metaData = nextMetadata(commit, now)
  if (base) assertAllowed(base, commit)
  assertPartitioned(add, metaData.partitionColumns)
  return [
    { commitInfo: commitInfo(commit, now) },
    ...(base ? [] : [{ protocol: { minReaderVersion: 1, minWriterVersion: 2 } }]),
    ...(isDeepStrictEqual(metaData, base?.metadata) ? [] : [{ metaData }]),
    ...Object.entries(transactions).map(([appId, version]) => ({
      txn: { appId, version, lastUpdated: now },
    })),
    ...remove.map(({ path, partitionValues, size, tags }) => ({
      remove: {
        path,
        deletionTimestamp: now,
        dataChange,
        extendedFileMetadata: true,
        partitionValues,
        size,
        tags,
      },
    })),
    ...add.map(({ path, partitionValues, size, modificationTime, stats, tags }) => ({
      add: { path, partitionValues, size, modificationTime, dataChange, stats, tags },
    })),
  ]
}

function nextMetadata({ base, schema, partitionColumns, configuration }: Commit, now: number): Metadata {
  const old = base?.metadata
  const schemaString =
    schema && !isDeepStrictEqual(schema, base?.schema) ? JSON.stringify(schema) : old?.schemaString
  if (schemaString === undefined) throw new Error('The first commit of a table needs a schema.')
  return {
    ...(old ?? { id: randomUUID(), format: { provider: 'parquet', options: {} }, createdTime: now }),
    schemaString,
    partitionColumns: [...(partitionColumns ?? old?.partitionColumns ?? [])],
    configuration: { ...old?.configuration, ...configuration },
  }
}

function commitInfo(commit: Commit, now: number): object {
  const { base, operation, operationParameters = {}, add = [], remove = [] } = commit
  const total = (
    files: readonly DataFile[],
    measure: (file: DataFile) => number | undefined,
  ): string | undefined => {
    const sum = files.reduce((sum, file) => sum + (measure(file) ?? NaN), 0)
    return Number.isNaN(sum) ? undefined : String(sum)
  }
  return {
    timestamp: now,
    operation,
    operationParameters,
    readVersion: base?.version,
    operationMetrics: {
      numFiles: String(add.length),
      numOutputRows: total(add, liveRows),
      numOutputBytes: total(add, ({ size }) => size),
      numRemovedFiles: String(remove.length),
      numRemovedRows: total(remove, liveRows),
    },
    engineInfo: 'Tarn',
  }
}

function assertAllowed(base: Snapshot, commit: Commit): void {
  const { add = [], remove = [], dataChange = true, schema = base.schema } = commit
  assertWritable(base)
  if (dataChange && remove.length > 0 && isEnabled(base, 'delta.appendOnly')) {
    throw new TarnError(
      'This table is append-only (delta.appendOnly), so its rows cannot be changed or removed.',
    )
  }
  const removed = new Set(remove.map(fileKey))
  const kept = base.files.filter((file) => !removed.has(fileKey(file)))
  if (base.files.length - kept.length !== removed.size)
    throw new Error('A commit can remove only live files.')
  assertPartitioned(kept, commit.partitionColumns ?? base.partitionColumns)
  if (kept.length > 0) assertTypesKept(base, commit)

  // Only statistics can show that a NOT NULL column holds, and Tarn has them for plain columns only.
  for (const field of allFields(schema).filter(({ nullable }) => !nullable)) {
    const holds = (file: DataFile): boolean =>
      schema.fields.includes(field) &&
      (typeof file.partitionValues[field.name] === 'string' || fileStats(file).nullCount?.[field.name] === 0)
    if (!add.every(holds))
      throw new TarnError(`The column ${field.name} is NOT NULL, but the new rows may have nulls in it.`)
  }
}

function assertTypesKept(base: Snapshot, { schema = base.schema }: Commit): void {
  for (const { name, type } of columnsOf(schema)) {
    const old = base.columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
    if (old && old.type !== type) {
      throw new TarnError(
        `The column ${name} cannot change from ${old.type} to ${type} while older rows remain.`,
        {
          code: 'needs-full-reload',
          hint: 'Run a full reload.',
        },
      )
    }
  }
}

function assertPartitioned(files: readonly DataFile[], columns: readonly string[]): void {
  const fits = ({ partitionValues }: DataFile): boolean =>
    Object.keys(partitionValues).length === columns.length && columns.every((name) => name in partitionValues)
  if (!files.every(fits)) {
    throw new TarnError('The partition columns can change only when the whole table is rewritten.', {
      code: 'needs-full-reload',
      hint: 'Run a full reload.',
    })
  }
}
