import type { Notice, ValueNote } from '@shared/value-notes'
import type { FileClues } from '../model'

interface NoticedFile {
  path: string
  notices?: readonly Notice[]
  clues?: FileClues
}

/** The notices of a table's files, one for each column and kind, and one where its files differ in their currency. */
export function valueNotes(files: readonly NoticedFile[]): ValueNote[] {
  const notes = new Map<string, ValueNote>()
  const add = (path: string, notice: Notice): void => {
    const key = `${notice.kind} ${notice.column.toLowerCase()}`
    const note = notes.get(key) ?? { ...notice, files: [] }
    if (note.files.at(-1) !== path) note.files.push(path)
    notes.set(key, note)
  }
  const firstPriced = new Map<string, { path: string; currencies: string }>()
  for (const { path, notices = [], clues = [] } of files) {
    for (const notice of notices) add(path, notice)
    for (const [column, , currencies] of clues) {
      if (!currencies) continue
      const first = firstPriced.get(column) ?? { path, currencies }
      firstPriced.set(column, first)
      if (first.currencies === currencies || first.path === path) continue
      const message = `Its amounts are in ${currencies} and those of ${first.path} in ${first.currencies}, but all were loaded as bare numbers.`
      add(path, { column, kind: 'units', wider: 'string', message })
    }
  }
  return [...notes.values()]
}
