import type { Notice, ValueNote } from '@shared/value-notes'
import type { FileClues } from '../model'

interface NoticedFile {
  path: string
  notices?: readonly Notice[]
  clues?: FileClues
  extras?: readonly { name: string }[]
}

/**
 * The notices of a table's files, one for each column and kind, and one where its files differ in their currency.
 * `earlier` are files that have been told of already, and only show how keys are spelled.
 */
export function valueNotes(files: readonly NoticedFile[], earlier: readonly NoticedFile[] = []): ValueNote[] {
  const notes = new Map<string, ValueNote>()
  const add = (path: string, notice: Notice): void => {
    const key = `${notice.kind} ${notice.column.toLowerCase()}`
    const note = notes.get(key) ?? { ...notice, files: [] }
    if (note.files.at(-1) !== path) note.files.push(path)
    notes.set(key, note)
  }
  const firstPriced = new Map<string, { path: string; currencies: string }>()
  const twins = twinColumns([...earlier, ...files])
  for (const { path, notices = [], clues = [], extras = [] } of files) {
    for (const notice of notices) add(path, notice)
    for (const { name } of extras) {
      const twin = twins.get(name)
      if (!twin || extras.some((other) => other.name === `${name}_2`)) continue
      const message = `Its ${name} was loaded as ${twin.column}, but ${twin.path} has both. Declare both columns to keep them apart.`
      add(path, { column: twin.column, kind: 'other-spelling', message })
    }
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

/** A file with `b` and `B` gives the columns `b` and `B_2`. By the second spelling, the first column and that file. */
function twinColumns(files: readonly NoticedFile[]): Map<string, { column: string; path: string }> {
  const twins = new Map<string, { column: string; path: string }>()
  for (const { path, extras = [] } of files) {
    for (const { name } of extras.filter((extra) => extra.name.endsWith('_2'))) {
      const second = name.slice(0, -2)
      const first = extras.find((extra) => extra.name.toLowerCase() === second.toLowerCase())
      if (first && first.name !== second && !twins.has(second))
        twins.set(second, { column: first.name, path })
    }
  }
  return twins
}
