import { access, constants } from 'node:fs/promises'
import { isDeepStrictEqual } from 'node:util'
import { TarnError } from '@shared/errors'
import { filesExist } from '../log/changes'
import { columnMappingMode } from '../column-mapping'
import { DeltaLog } from '../log/delta-log'
import { isEnabled, writerFeaturesOf } from '../log/features'
import { fileKey } from '../file-paths'
import type { DataFile, Metadata, Snapshot } from '../types'

/** A restore writes no rows, and brings back old files with the rules that they met, so it honours all of these. */
const HONOURED_FEATURES = [
  'appendOnly',
  'changeDataFeed',
  'checkConstraints',
  'columnMapping',
  'deletionVectors',
  'generatedColumns',
  'invariants',
  'timestampNtz',
  'v2Checkpoint',
  'vacuumProtocolCheck',
]
const MAX_COLUMN_ID = 'delta.columnMapping.maxColumnId'

export async function assertRestorable(current: Snapshot, target: Snapshot): Promise<void> {
  const reason = ruleAgainst(current, target) ?? (await obstacleOnDisk(target))
  if (reason) throw new TarnError(`Version ${target.version} cannot be restored. ${reason}`)
}

/** The lines of a commit that gives `current` the files, schema and properties of `target`. */
export function restoreActions(
  current: Snapshot,
  target: Snapshot,
  transactions: Record<string, number>,
): object[] {
  const now = Date.now()
  const metaData = restoredMetadata(current, target)
  const shared = ({ path, partitionValues, size, tags, deletionVector }: DataFile): object => ({
    path,
    partitionValues,
    size,
    tags,
    deletionVector,
    dataChange: true,
  })
  return [
    {
      commitInfo: {
        timestamp: now,
        operation: 'RESTORE',
        operationParameters: { version: String(target.version) },
        readVersion: current.version,
        engineInfo: 'Tarn',
      },
    },
    ...(isDeepStrictEqual(metaData, current.metadata) ? [] : [{ metaData }]),
    ...Object.entries(transactions).map(([appId, version]) => ({
      txn: { appId, version, lastUpdated: now },
    })),
    ...filesOnlyIn(current, target).map((file) => ({
      remove: { ...shared(file), deletionTimestamp: now, extendedFileMetadata: true },
    })),
    ...filesOnlyIn(target, current).map((file) => ({
      add: { ...shared(file), modificationTime: file.modificationTime, stats: file.stats },
    })),
  ]
}

export function filesOnlyIn(snapshot: Snapshot, other: Snapshot): DataFile[] {
  const keys = new Set(other.files.map(fileKey))
  return snapshot.files.filter((file) => !keys.has(fileKey(file)))
}

/** A column id is never given out twice, so the highest one stays. */
function restoredMetadata(current: Snapshot, { metadata }: Snapshot): Metadata {
  const highest = current.configuration[MAX_COLUMN_ID]
  return {
    ...metadata,
    format: { options: {}, ...metadata.format },
    configuration: { ...metadata.configuration, ...(highest && { [MAX_COLUMN_ID]: highest }) },
  }
}

function ruleAgainst(current: Snapshot, target: Snapshot): string | null {
  const elsewhere = 'Restore it in the program that writes the table.'
  if (target.version === current.version) return 'It is the latest version already.'
  const { minWriterVersion, writerFeatures = [] } = current.protocol
  if (minWriterVersion > 7) return `The table needs Delta writer version ${minWriterVersion}. ${elsewhere}`
  const lacking = [...new Set([current, target].flatMap(writerFeaturesOf))].filter(
    (feature) => !HONOURED_FEATURES.includes(feature),
  )
  if (lacking.length > 0)
    return `The table uses Delta features that Tarn cannot write: ${lacking.join(', ')}. ${elsewhere}`
  if (
    target.protocol.minWriterVersion > minWriterVersion ||
    target.protocol.writerFeatures?.some((feature) => !writerFeatures.includes(feature))
  )
    return `It uses a Delta feature that the table has since dropped. ${elsewhere}`
  if (columnMappingMode(current) !== columnMappingMode(target))
    return `The table's column mapping mode has changed since. ${elsewhere}`
  if (filesOnlyIn(target, current).some((file) => file.deletionVector && !file.stats))
    return `The log lacks the row counts that its deletion vectors need. ${elsewhere}`
  if (isEnabled(current, 'delta.appendOnly') && filesOnlyIn(current, target).length > 0)
    return 'The table is append-only (delta.appendOnly), so no rows can be removed.'
  return null
}

async function obstacleOnDisk(target: Snapshot): Promise<string | null> {
  if (!(await filesExist(target, target.files))) return 'Its data files have been vacuumed or deleted.'
  const folders = [target.root, new DeltaLog(target.root, target.directory).folder]
  return Promise.all(folders.map((folder) => access(folder, constants.W_OK))).then(
    () => null,
    () => 'The folder is read-only. Restore it in a copy that you can write to.',
  )
}
