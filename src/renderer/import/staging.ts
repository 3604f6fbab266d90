import type { FileGroup, StagedFile } from '@shared/contract/import'
import { isDataFile, isIgnored } from '@shared/data-names'
import { fromProblem, TarnError } from '@shared/errors'
import { bridge } from '../api/bridge'
import { call } from '../api/call'

/** What the user dropped or chose. */
export interface Picked {
  /** A dropped folder comes with its entry, by which a browser reads it. */
  items: { file: File; directory?: FileSystemDirectoryEntry }[]
  /** The source that they are meant for. */
  source?: string
}

export type WaitingFile = StagedFile & { folder: string }

export interface Staged {
  files: WaitingFile[]
  groups: FileGroup[]
}

/** The desktop hands a file over by its path, and a browser uploads it. */
interface Found {
  content: string | File
  folder: string
}

/** Copies the files to the main process and has them sorted into tables. `onFile` hears of each copy. */
export async function stagePicked(
  { items, source }: Picked,
  signal: AbortSignal,
  onFile: (file: StagedFile, all: number) => void,
): Promise<Staged> {
  const found = (await Promise.all(items.map((item) => filesOf(item, signal)))).flat()
  if (found.length === 0)
    throw new TarnError('There are no data files in that folder.', {
      hint: 'Tarn looks for CSV, TSV, JSON, Parquet and Excel files.',
    })
  const files: WaitingFile[] = []
  for (const { content, folder } of found) {
    const file = await stage(content, signal)
    onFile(file, found.length)
    files.push({ ...file, folder })
  }
  return { files, groups: await call('import.group', { files, source }, signal) }
}

async function filesOf({ file, directory }: Picked['items'][number], signal: AbortSignal): Promise<Found[]> {
  const path = bridge.pathOf(file)
  if (!directory) return [{ content: path ?? file, folder: '' }]
  if (!path) return readDirectory(directory, directory.name)
  const listed = await call('import.listFolder', { path }, signal)
  return listed.map(({ path: content, folder }) => ({ content, folder }))
}

async function readDirectory(directory: FileSystemDirectoryEntry, folder: string): Promise<Found[]> {
  const reader = directory.createReader()
  const found: Found[] = []
  // A reader gives a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    )
    if (entries.length === 0) return found
    for (const entry of entries.filter(({ name }) => !isIgnored(name))) {
      if (entry.isDirectory)
        found.push(...(await readDirectory(entry as FileSystemDirectoryEntry, `${folder}/${entry.name}`)))
      else if (isDataFile(entry.name))
        found.push({
          content: await new Promise<File>((resolve, reject) =>
            (entry as FileSystemFileEntry).file(resolve, reject),
          ),
          folder,
        })
    }
  }
}

async function stage(content: string | File, signal: AbortSignal): Promise<StagedFile> {
  if (typeof content === 'string') return call('import.stage', { path: content }, signal)
  if (!bridge.upload)
    throw new TarnError(`${content.name} is not on a disk.`, { hint: 'Save it, then import it.' })
  const reply = await bridge.upload(content, signal)
  if (!reply.ok) throw fromProblem(reply.problem)
  return reply.value as StagedFile
}
