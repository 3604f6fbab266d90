import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import type { Listing, RawFile } from '../../ingest'
import type { LoadedPart } from './bronze-writer'
import { type Ledger, resumePoint, total } from './ledger'

const NAMED_FILES = 5

export function listingWarnings(spec: SourceSpec, { files, passedOver }: Listing): string[] {
  const places = spec.files.map((glob) => glob.replace(/\*\*$/, '')).join(' or ')
  return [
    ...(files.length === 0
      ? [`No files found. Put CSV, JSON, Parquet or xlsx files at ${places} and run again.`]
      : []),
    ...firstFew(
      passedOver.map(({ path, reason }) => `Passed over ${path}: ${reason}.`),
      'passed over',
    ),
  ]
}

export function loadWarnings(parts: readonly LoadedPart[], deleted: readonly string[]): string[] {
  const empty = parts.filter(({ segment }) => segment.start + segment.rows + segment.rejected === 0)
  const rejections = parts.flatMap(({ segment, firstRejected: first }) => {
    if (!first) return []
    const where =
      first.line === null ? '' : `${segment.rejected > 1 ? ', the first' : ''} on line ${first.line}`
    return [`${segment.path}: ${plural(segment.rejected, 'row')} rejected${where}. ${first.reason}`]
  })
  return [
    ...firstFew(
      empty.map(({ segment }) => `${segment.path} has no rows.`),
      'without rows',
    ),
    ...firstFew(rejections, 'with rejected rows'),
    ...firstFew(
      deleted.map((file) => `${file} is gone, so its rows left the table.`),
      'gone',
    ),
  ]
}

/** For the line-based files that are shorter than when they were loaded, as a rotated log is. */
export function shrinkWarnings(ledger: Ledger, files: readonly RawFile[]): string[] {
  const warnings = files.flatMap(({ path, size, fullSize = size }) => {
    const segments = ledger.get(path) ?? []
    if (fullSize >= (resumePoint(segments)?.end ?? 0)) return []
    const rows = plural(total(segments, 'rows'), 'earlier row')
    return [`${path} is shorter than before, so it was read anew in place of its ${rows}.`]
  })
  return firstFew(warnings, 'shorter than before')
}

function firstFew(warnings: readonly string[], state: string): string[] {
  const more = warnings.length - NAMED_FILES
  return [
    ...warnings.slice(0, NAMED_FILES),
    ...(more > 0 ? [`And ${plural(more, 'more file')} ${state}.`] : []),
  ]
}
