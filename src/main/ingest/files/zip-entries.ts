import { type Entry, openPromise, type ZipFile } from 'yauzl'
import { isDataFile, isIgnored } from '../../../shared/data-names'

export interface OpenZip {
  zip: ZipFile
  entries: Entry[]
}

/** The caller closes `zip`. */
export async function withEntries(opening: Promise<ZipFile>): Promise<OpenZip> {
  const zip = await opening
  try {
    const entries: Entry[] = []
    for await (const entry of zip.eachEntry()) entries.push(entry)
    return { zip, entries }
  } catch (error) {
    zip.close()
    throw error
  }
}

export function openZip(absolute: string): Promise<OpenZip> {
  return withEntries(openPromise(absolute, { autoClose: false }))
}

/** The paths of the files in a zip archive. */
export async function zipMembers(absolute: string): Promise<string[]> {
  const { zip, entries } = await openZip(absolute)
  zip.close()
  return entries.map(({ fileName }) => fileName).filter((name) => !name.endsWith('/'))
}

/** The members that could hold a table. Text files count only where there is nothing better, as most are notes. */
export function dataMembers(members: readonly string[]): string[] {
  const visible = members.filter((name) => !isIgnored(name))
  const data = visible.filter(isDataFile)
  return data.length > 0 ? data : visible.filter((name) => /\.(txt|dat|tab)$/i.test(name))
}
