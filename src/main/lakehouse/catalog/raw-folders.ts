import path from 'node:path'
import type { RawFolder } from '@shared/contract/pipelines'
import { isDataFile, listFiles } from '../../ingest'

const MAX_FOLDERS = 200
const EXAMPLES = 3

/** The folders that hold data files at any depth, the shallowest first. */
export async function rawFolders(root: string): Promise<RawFolder[]> {
  const folders = new Map<string, RawFolder>()
  for (const file of await listFiles(root, ['**'])) {
    if (!isDataFile(file.path)) continue
    const parents = file.path.split('/').slice(0, -1)
    const holders =
      parents.length > 0 ? parents.map((_, index) => parents.slice(0, index + 1).join('/')) : ['']
    for (const holder of holders) {
      const folder = folders.get(holder) ?? { path: holder, files: 0, examples: [] }
      folders.set(holder, folder)
      if (folder.files++ < EXAMPLES) folder.examples.push(path.posix.basename(file.path))
    }
  }
  const depth = (folder: RawFolder): number => folder.path.split('/').length
  return [...folders.values()]
    .sort((a, b) => depth(a) - depth(b))
    .slice(0, MAX_FOLDERS)
    .sort((a, b) => (a.path < b.path ? -1 : 1))
}
