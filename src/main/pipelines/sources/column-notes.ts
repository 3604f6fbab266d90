import type { ColumnNote } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import type { Segment } from './ledger'

const NAMED_FILES = 5

/** The files that took a default, by column and value, after those that have two headers for a column. */
export function columnNotes(segments: readonly Segment[]): ColumnNote[] {
  const notes = new Map<string, ColumnNote>()
  const add = (file: string, note: ColumnNote): void => {
    const key = JSON.stringify(note)
    const known = notes.get(key) ?? note
    if (known.files.at(-1) !== file) known.files.push(file)
    notes.set(key, known)
  }
  for (const { path, twoHeaders = [] } of segments) {
    for (const [column, used, unused] of twoHeaders)
      add(path, { kind: 'two-headers', column, used, unused, files: [] })
  }
  for (const { path, defaults = [] } of segments) {
    for (const [column, value] of defaults) add(path, { kind: 'default', column, value, files: [] })
  }
  return [...notes.values()]
}

export function describeColumnNote(note: ColumnNote): string {
  const { column, files } = note
  const more = files.length > NAMED_FILES ? ` and ${plural(files.length - NAMED_FILES, 'more file')}` : ''
  const have = `${files.slice(0, NAMED_FILES).join(', ')}${more} ${files.length === 1 ? 'has' : 'have'}`
  if (note.kind === 'default')
    return `${have} no ${column}, so every row there takes the default "${note.value}".`
  const { used, unused } = note
  return `${have} both ${used} and ${unused}. ${used} was used for ${column}, and ${unused} was not. To read ${unused} instead, give ${column} the setting header: ${unused} in pipeline.yaml.`
}
