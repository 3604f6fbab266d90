import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import { mayCloseQuote, type Part, type RawFile } from '../../ingest'
import { resumePoint, type Segment, total } from './ledger'
import type { StoredFiles } from './stored-files'

/** How today's files differ from those that were loaded. */
export interface SourceChanges {
  added: Part[]
  grown: Part[]
  corrected: Part[]
  missing: string[]
}

export function wholeFile(file: RawFile): Part {
  return { file, start: 0, rowsBefore: 0 }
}

/** `holds` tells whether a file still begins with the bytes up to the end of a segment. */
export async function findChanges(
  { ledger, missing: absent, emptyMissing }: StoredFiles,
  files: readonly RawFile[],
  holds: (file: RawFile, segment: Segment) => Promise<boolean>,
): Promise<SourceChanges> {
  const missing = [...absent.map(({ path }) => path), ...emptyMissing]
  const changes: SourceChanges = { added: [], grown: [], corrected: [], missing }
  for (const file of files) {
    const segments = ledger.get(file.path) ?? []
    const last = segments.at(-1)
    if (!last) {
      changes.added.push(wholeFile(file))
    } else if (file.size !== last.end || !(await holds(file, last))) {
      const earlier = resumePoint(segments)
      const grew = earlier && (file.fullSize ?? file.size) > last.end && file.size >= earlier.end
      if (
        grew &&
        (await holds(file, earlier)) &&
        !(earlier.openQuote && (await mayCloseQuote(file, earlier.end)))
      ) {
        const rowsBefore =
          (earlier.rowOffset ?? 0) +
          total(
            segments.filter(({ end }) => end <= earlier.end),
            'rows',
          )
        changes.grown.push({
          file,
          start: earlier.end,
          rowsBefore,
          linesBefore: earlier.lines,
          cluesBefore: earlier.clues,
        })
      } else {
        changes.corrected.push(wholeFile(file))
      }
    }
  }
  return changes
}

/** Such as "3 new files, 1 deleted file", or null where there is nothing to do. `moved` of the added files were loaded before. */
export function describeChanges(
  { added, grown, corrected, missing }: SourceChanges,
  spec: SourceSpec,
  moved = 0,
): string | null {
  const counts = {
    new: added.length - moved,
    moved,
    grown: grown.length,
    changed: corrected.length,
    deleted: spec.keep_missing ? 0 : missing.length,
  }
  const phrases = Object.entries(counts).flatMap(([kind, count]) =>
    count > 0 ? [plural(count, `${kind} file`)] : [],
  )
  return phrases.join(', ') || null
}
