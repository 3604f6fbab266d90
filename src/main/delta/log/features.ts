import { TarnError } from '@shared/errors'
import { columnMappingMode } from '../column-mapping'
import { allFields } from '../schema'
import type { Protocol, Snapshot } from '../types'

const READER_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  // These bear only on variant columns, which are left out by their type.
  'variantType',
  'variantType-preview',
  'variantShredding',
  'variantShredding-preview',
]

const WRITER_FEATURES = ['appendOnly', 'invariants']

/** What each writer version before 7 adds. Such a table has a feature only if it uses it. */
const legacyFeatures: Record<string, (snapshot: Snapshot) => boolean> = {
  invariants: (snapshot) => hasFieldMetadata(snapshot, 'delta.invariants'),
  checkConstraints: ({ configuration }) =>
    Object.keys(configuration).some((key) => key.startsWith('delta.constraints.')),
  changeDataFeed: (snapshot) => isEnabled(snapshot, 'delta.enableChangeDataFeed'),
  generatedColumns: (snapshot) => hasFieldMetadata(snapshot, 'delta.generationExpression'),
  columnMapping: (snapshot) => columnMappingMode(snapshot) !== 'none',
  identityColumns: (snapshot) => hasFieldMetadata(snapshot, 'delta.identity.start'),
}

export function assertReadable({ minReaderVersion, readerFeatures = [] }: Protocol): void {
  if (minReaderVersion > 3) {
    throw new TarnError(
      `This table needs Delta reader version ${minReaderVersion}; Tarn reads up to version 3.`,
    )
  }
  const lacking = readerFeatures.filter((feature) => !READER_FEATURES.includes(feature))
  if (lacking.length > 0) {
    throw new TarnError(`This table uses Delta features that Tarn cannot read: ${lacking.join(', ')}.`)
  }
}

/** Invariants are Spark SQL, which Tarn cannot evaluate, so it honours them by not writing. */
export function assertWritable(snapshot: Snapshot): void {
  const { minWriterVersion } = snapshot.protocol
  const hint =
    'Move its folder away so that the pipeline builds it anew, or write to a table of another name.'
  if (minWriterVersion > 7) {
    throw new TarnError(`This table needs Delta writer version ${minWriterVersion}, which Tarn lacks.`, {
      hint,
    })
  }
  const lacking = new Set([
    ...(snapshot.protocol.writerFeatures ?? []).filter((feature) => !WRITER_FEATURES.includes(feature)),
    ...usedLegacyFeatures(snapshot),
  ])
  if (lacking.size > 0) {
    throw new TarnError(
      `This table uses Delta features that Tarn cannot write: ${[...lacking].join(', ')}.`,
      { hint },
    )
  }
}

export function writerFeaturesOf(snapshot: Snapshot): string[] {
  return [...(snapshot.protocol.writerFeatures ?? []), ...usedLegacyFeatures(snapshot)]
}

function usedLegacyFeatures(snapshot: Snapshot): string[] {
  return Object.entries(legacyFeatures).flatMap(([feature, isUsed]) => (isUsed(snapshot) ? [feature] : []))
}

export function isEnabled({ configuration }: Snapshot, property: string): boolean {
  return configuration[property]?.toLowerCase() === 'true'
}

function hasFieldMetadata({ schema }: Snapshot, key: string): boolean {
  return allFields(schema).some(({ metadata }) => key in metadata)
}
