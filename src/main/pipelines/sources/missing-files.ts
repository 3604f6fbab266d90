import type { DeltaStore } from '../../delta/delta-store'
import { longestBeginning, type Part, type RawFile } from '../../ingest'
import { compactionMarks, hasForeignCommit, type OwnedTable } from '../owned-table'
import {
  allSegments,
  hasLedger,
  joinedSegment,
  type LoadedFile,
  loadedFiles,
  segmentsOf,
  withSegments,
} from './ledger'

// With `keep_missing`, the table may be the only copy of a file's rows. Two rules keep them, and keep them once:
// - A run that finds a file missing says so in the ledger. A later file of that path is then another file.
// - A file that begins with the bytes of a missing one is that file, moved or back. Its rows replace the kept ones.

/**
 * Marks the files that are no longer listed as `gone`, in a commit that changes no row, and gives the table as it
 * then stands. It comes before the load, so that the marks stay even if that fails.
 */
export async function recordMissingFiles(
  delta: DeltaStore,
  table: OwnedTable,
  listed: readonly RawFile[],
): Promise<OwnedTable> {
  const { snapshot } = table
  // A commit of Tarn's would hide the other program's. The rebuild that follows marks the files instead.
  if (!snapshot || hasForeignCommit(snapshot) || !snapshot.files.every(hasLedger)) return table
  const present = new Set(listed.map(({ path }) => path))
  const missing = new Set(
    loadedFiles(allSegments(snapshot))
      .filter(({ path, gone, rows }) => !gone && rows > 0 && !present.has(path))
      .flatMap(({ segments }) => segments),
  )
  if (missing.size === 0) return table
  const add = snapshot.files
    .filter((file) => segmentsOf(file).some((segment) => missing.has(segment)))
    .map((file) =>
      withSegments(
        file,
        segmentsOf(file).map((segment) => (missing.has(segment) ? { ...segment, gone: true } : segment)),
      ),
    )
  const commit = {
    base: snapshot,
    operation: 'MARK MISSING FILES',
    add,
    dataChange: false,
    transactions: compactionMarks(snapshot),
  }
  return { ...table, snapshot: await delta.commit(table.directory, commit) }
}

/** For each of the missing files that a part about to be read holds again: that part. No part stands for two. */
export async function findMovedFiles(
  missing: readonly LoadedFile[],
  parts: readonly Part[],
  signal?: AbortSignal,
): Promise<Map<LoadedFile, Part>> {
  const moved = new Map<LoadedFile, Part>()
  if (parts.length === 0) return moved
  const contents = missing.map((file) => ({ ...joinedSegment(file), file }))
  const unmatched = new Set(parts)
  // Exact copies are matched first, so that a longer file cannot take the place of one.
  for (const exactly of [true, false]) {
    for (const part of unmatched) {
      const candidates = contents.filter(
        ({ file, end }) => !moved.has(file) && end > part.start && (end === part.file.size) === exactly,
      )
      const found = await longestBeginning(part.file, candidates, signal)
      if (!found) continue
      moved.set(found.file, part)
      unmatched.delete(part)
    }
  }
  return moved
}

/** By path: the number after which the rows of a new file there are numbered. */
export function rowOffsets(kept: readonly LoadedFile[]): Map<string, number> {
  const offsets = new Map<string, number>()
  for (const { path, rowOffset, rows } of kept)
    offsets.set(path, Math.max(offsets.get(path) ?? 0, rowOffset + rows))
  return offsets
}
