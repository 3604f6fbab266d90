import type { VerifiedTable } from './contract/refresh'
import { plural } from './plural'

/** The outcome of verifying one table, in a few words. */
export function describeVerified({ status, storedRows, missingRows, extraRows }: VerifiedTable): string {
  if (status === 'same') return `${plural(storedRows, 'row')}, as recomputed`
  if (status !== 'different') return status === 'failed' ? 'Could not be recomputed' : 'Not compared'
  const counts = [
    missingRows > 0 && `${plural(missingRows, 'row')} missing`,
    extraRows > 0 && `${plural(extraRows, 'row')} extra`,
  ].filter(Boolean)
  return counts.length > 0 ? `Differs: ${counts.join(', ')}` : 'Differs'
}
