import { physicalName } from './column-mapping'
import type { DataFile, Field, Snapshot } from './types'

export function partitionValue(
  snapshot: Snapshot,
  field: Field,
  { partitionValues }: DataFile,
): string | null {
  const key = physicalName(snapshot, field).toLowerCase()
  // The protocol reads an empty string as null, whatever the type.
  return Object.entries(partitionValues).find(([name]) => name.toLowerCase() === key)?.[1] || null
}
