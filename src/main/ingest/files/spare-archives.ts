import path from 'node:path'
import pLimit from 'p-limit'
import { dataMembers, zipMembers } from './zip-entries'

const openZips = pLimit(8)

/**
 * The archives among `files` that should be left alone, each with the reason. People keep a download beside the
 * files that came out of it, and reading both would count every row twice.
 */
export async function spareArchives(root: string, files: readonly string[]): Promise<Map<string, string>> {
  const archives = files.filter(isArchive)
  if (archives.length === 0 || archives.length === files.length) return new Map()
  const foldersByName = new Map<string, string[]>()
  for (const file of files.filter((each) => !isArchive(each))) {
    const { dir, base } = path.posix.parse(file)
    if (!foldersByName.get(base)?.push(dir)) foldersByName.set(base, [dir])
  }

  async function reasonFor(archive: string): Promise<string | null> {
    // A damaged archive is kept, so that it fails by its name.
    const members = /\.zst$/i.test(archive)
      ? [archive.slice(0, -'.zst'.length)]
      : await openZips(zipMembers, path.join(root, archive)).then(dataMembers, () => null)
    if (!members) return null
    const { dir } = path.posix.parse(archive)
    const isUnpacked = (member: string): boolean =>
      foldersByName.get(path.posix.basename(member))?.some((folder) => !differInNumbers(dir, folder)) ?? false
    if (members.some(isUnpacked)) return 'it is there unpacked too'
    if (members.length === 0 || /\.tar$/i.test(members[0] ?? '')) return 'it holds no data file'
    return members.length > 1 ? 'it holds several files, so it needs a source of its own' : null
  }

  const reasons = await Promise.all(archives.map(async (archive) => [archive, await reasonFor(archive)]))
  return new Map(reasons.filter((entry): entry is [string, string] => entry[1] !== null))
}

/** Such folders, as 2024-01-01 and 2024-01-02 are, hold separate deliveries whose files may have one name. */
function differInNumbers(a: string, b: string): boolean {
  return a !== b && a.replace(/\d+/g, '0') === b.replace(/\d+/g, '0')
}

function isArchive(file: string): boolean {
  return /\.(zip|zst)$/i.test(file)
}
