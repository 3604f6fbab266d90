import type { Snapshot } from '../delta/types'
import { hasForeignCommit, ownerOf, ownMarks } from './owned-table'
import { allSegments } from './sources/ledger'

export interface RestoreEffect {
  /** To commit with the restore. */
  transactions: Record<string, number>
  /** What to tell the user. Null where no pipeline writes the table. */
  nextRun: string | null
}

/**
 * A source's record of loaded files comes back with its rows, so it carries on from there, and keeps the rows
 * that `keep_missing` kept. For any other table the restore counts as an outside change, which rebuilds it.
 */
export function afterRestore(current: Snapshot, target: Snapshot): RestoreEffect {
  const pipeline = ownerOf(target)
  if (pipeline === null) return { transactions: {}, nextRun: null }
  if (!hasForeignCommit(target) && allSegments(target).length > 0) {
    return {
      transactions: ownMarks(current.version + 1, true),
      nextRun: `The next run of ${pipeline} loads the raw files that are new or changed since version ${target.version}, and rebuilds the tables that read this one. To keep a file's rows out, move the file away first.`,
    }
  }
  return {
    transactions: {},
    nextRun: `The next run of ${pipeline} rebuilds this table from its inputs, which replaces the restored rows. To keep them, restore or mend the inputs too.`,
  }
}
