import { createHash } from 'node:crypto'
import { readSettingsSchema } from '@shared/pipeline/read-settings'
import type { SourceSpec } from '@shared/pipeline/source-schema'
import { plural } from '@shared/plural'
import { mayCloseQuote, type Part, type RawFile } from '../../ingest'
import { type Ledger, resumePoint, type Segment, total } from './ledger'
import type { ReadyFiles } from './waiting-files'

/** How today's files differ from those that were loaded. */
export interface SourceChanges {
  added: Part[]
  grown: Part[]
  corrected: Part[]
  missing: string[]
}

/** A hash of the settings that decide what rows a file gives. Which files there are is the ledger's concern. */
export function sourceDefinition(spec: SourceSpec): string {
  const { columns, extra_columns, unnest } = spec
  const settings = readSettingsSchema
    .keyof()
    .options.flatMap((name) => (name in spec ? [name, spec[name]] : []))
  const declared = Object.entries(columns).map(([name, column]) => [
    name,
    column.type,
    column.aliases,
    String(column.default ?? ''),
    column.required,
  ])
  return createHash('sha256')
    .update(JSON.stringify([declared, extra_columns, unnest ?? null, settings]))
    .digest('hex')
}

export function wholeFile(file: RawFile): Part {
  return { file, start: 0, rowsBefore: 0 }
}

export function missingFiles(loaded: Iterable<string>, files: readonly RawFile[]): string[] {
  const present = new Set(files.map((file) => file.path))
  return [...loaded].filter((file) => !present.has(file))
}

/** `holds` tells whether a file still begins with the bytes up to the end of a segment. */
export async function findChanges(
  ledger: Ledger,
  { files, held }: ReadyFiles,
  holds: (file: RawFile, segment: Segment) => Promise<boolean>,
): Promise<SourceChanges> {
  const missing = missingFiles(ledger.keys(), [...files, ...held])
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
        const rowsBefore = total(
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

/** Such as "3 new files, 1 deleted file", or null where there is nothing to do. */
export function describeChanges(
  { added, grown, corrected, missing }: SourceChanges,
  spec: SourceSpec,
): string | null {
  const counts = {
    new: added.length,
    grown: grown.length,
    changed: corrected.length,
    deleted: spec.keep_missing ? 0 : missing.length,
  }
  const phrases = Object.entries(counts).flatMap(([kind, count]) =>
    count > 0 ? [plural(count, `${kind} file`)] : [],
  )
  return phrases.join(', ') || null
}
