import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import { describeValueNote, type ValueNote } from '@shared/value-notes'
import type { Snapshot } from '../../delta/types'
import { type Listing, type RawFile, valueNotes } from '../../ingest'
import type { LoadedPart } from './bronze-writer'
import { columnNotes, describeColumnNote } from './column-notes'
import { type Ledger, readLedger, resumePoint, type Segment, total } from './ledger'
import type { LoadPlan } from './plan-load'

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

export function loadWarnings(parts: readonly LoadedPart[], kept: Ledger): string[] {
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
    ...firstFew(parts.flatMap(unusedValueWarnings), 'whose given value was not used'),
    // A fraction among whole numbers is told of as a rejected row.
    ...valueNotes(
      parts.map(({ segment }) => segment),
      [...kept.values()].flat(),
    )
      .filter(({ kind }) => kind !== 'fraction')
      .map((note) => describeValueNote(note) + adviceOn(note)),
    ...columnNotes(parts.map(({ segment }) => segment).filter(({ start }) => start === 0))
      .map(describeColumnNote)
      .slice(0, NAMED_FILES),
  ]
}

function unusedValueWarnings({ segment, unusedValues }: LoadedPart): string[] {
  return (segment.start === 0 ? unusedValues : []).map(
    ({ column, value, alias }) =>
      `${segment.path} has ${alias}, which was read for ${column} in place of the "${value}" that this file is given. If that is wrong, take ${alias} from the aliases in pipeline.yaml, and make it the header of only the files that need it, under for_files.`,
  )
}

/** For each file just found missing whose bytes another file has too. Only the user can tell a move from a repeat. */
export function copiedFileWarnings(before: Snapshot | null, listed: readonly RawFile[]): string[] {
  const present = new Set(listed.map(({ path }) => path))
  const files = [...readLedger(before)].filter(([, segments]) => total(segments, 'rows') > 0)
  const content = (segments: readonly Segment[]): string => `${segments.at(-1)?.end} ${segments.at(-1)?.hash}`
  const pathOf = new Map(
    files.filter(([path]) => present.has(path)).map(([path, segments]) => [content(segments), path]),
  )
  const warnings = files.flatMap(([path, segments]) => {
    const copy = present.has(path) ? undefined : pathOf.get(content(segments))
    if (copy === undefined) return []
    const rows = plural(total(segments, 'rows'), 'row')
    return `${path} is gone, and ${copy} was loaded with the same bytes, so the table keeps its ${rows} twice. If it was one delivery, filter out one of the two by _source_path.`
  })
  return firstFew(warnings, 'kept twice')
}

/**
 * Of the settings that did nothing to any file, where `parts` are all of the source's. `unnest` may be there for
 * files yet to come, and a required column would have failed the load if it were misspelled.
 */
export function idleSettingWarnings({ columns }: SourceSpec, parts: readonly LoadedPart[]): string[] {
  const filled = parts.filter(({ segment }) => segment.rows > 0)
  const isChecked = Object.values(columns).some(({ required }) => required)
  return [...(filled[0]?.idle ?? [])]
    .filter(
      ([setting]) => !(setting === 'unnest' && isChecked) && filled.every(({ idle }) => idle.has(setting)),
    )
    .map(([setting, reason]) => `The setting ${setting} does nothing to these files: ${reason}.`)
}

function adviceOn({ kind, wider }: ValueNote): string {
  if (kind === 'new-column')
    return ' To load it, add it to the columns in pipeline.yaml, with required: false.'
  if (kind === 'mixed-zones') return ' Set time_zone to say which zone is meant.'
  return wider ? ` To keep it, give the column the type ${wider} in pipeline.yaml.` : ''
}

export interface CommittedLoad {
  plan: LoadPlan
  spec: SourceSpec
  full: boolean
  files: readonly RawFile[]
  committed: Snapshot
}

/** Of the rows that a commit took out of the table. */
export function lostRowWarnings({ plan, spec, full, files, committed }: CommittedLoad): string[] {
  const { stored, leaving } = plan
  const stillThere = `Version ${committed.version - 1} still has them.`
  const leavingRows = plural(total(leaving, 'rows'), 'row')
  if (!spec.keep_missing) {
    if (full) return []
    const kept = leaving.some(({ gone }) => gone)
      ? [`Without keep_missing, ${leavingRows} of files that are gone left the table. ${stillThere}`]
      : []
    const gone = [...leaving.map(({ path }) => path), ...stored.emptyMissing]
    return [
      ...kept,
      ...firstFew(
        gone.map((file) => `${file} is gone, so its rows left the table.`),
        'gone',
      ),
      ...shrinkWarnings(stored.ledger, files),
    ]
  }

  const now = stored.unrecorded.size > 0 ? readLedger(committed) : undefined
  const replaced = [
    ...plan.replaced.map(({ path, rows }) => [path, rows] as const),
    // Without a ledger, only a lower count shows that a file is not the one that was loaded.
    ...[...stored.unrecorded].filter(([path, rows]) => rows > total(now?.get(path) ?? [], 'rows')),
  ].filter(([, rows]) => rows > 0)
  return [
    ...(leaving.length > 0
      ? [
          `The full reload dropped ${leavingRows} kept from ${plural(leaving.length, 'missing file')}. ${stillThere} Restore it to have them back, and use --full --keep-rows to keep them.`,
        ]
      : []),
    ...firstFew(
      replaced.map(
        ([path, rows]) =>
          `${path} has changed, so its ${plural(rows, 'earlier row')} left the table, and it was read anew. ${stillThere}`,
      ),
      'changed',
    ),
  ]
}

/** For the line-based files that are shorter than when they were loaded, as a rotated log is. */
function shrinkWarnings(ledger: Ledger, files: readonly RawFile[]): string[] {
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
