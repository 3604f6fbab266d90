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
  const unpacked = new Set(files.filter((file) => !isArchive(file)).map((file) => path.posix.basename(file)))

  async function reasonFor(archive: string): Promise<string | null> {
    // A damaged archive is kept, so that it fails by its name.
    const members = /\.zst$/i.test(archive)
      ? [archive.slice(0, -'.zst'.length)]
      : await openZips(zipMembers, path.join(root, archive)).then(dataMembers, () => null)
    if (!members) return null
    if (members.some((member) => unpacked.has(path.posix.basename(member)))) return 'it is there unpacked too'
    if (members.length === 0 || /\.tar$/i.test(members[0] ?? '')) return 'it holds no data file'
    return members.length > 1 ? 'it holds several files, so it needs a source of its own' : null
  }

  const reasons = await Promise.all(archives.map(async (archive) => [archive, await reasonFor(archive)]))
  return new Map(reasons.filter((entry): entry is [string, string] => entry[1] !== null))
}

function isArchive(file: string): boolean {
  return /\.(zip|zst)$/i.test(file)
}
