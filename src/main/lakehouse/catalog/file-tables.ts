import { rm } from 'node:fs/promises'
import type { Database } from '../../duckdb/database'
import { type RawFile, statFiles } from '../../ingest'
import { digestOf } from '../../system/hash'
import type { FoundTable } from './find-tables'
import { type FileTable, readFiles } from './read-files'

/** A table's files as they are now. */
export interface FileState {
  /** Differs after any change to the files. */
  id: string
  files: RawFile[]
  /** Whether `read` would answer at once. */
  isRead: boolean
  read: () => Promise<FileTable>
}

interface Reading {
  id: string
  table: Promise<FileTable>
  isSettled: boolean
  /** Kept for one more change, as a query may still be reading its copy. */
  previous?: Reading
}

/** Reads each table of plain files once for each state of its files. */
export class FileTables {
  private readonly readings = new Map<string, Reading>()

  constructor(
    private readonly database: Database,
    private readonly onRead: () => void,
  ) {}

  wasRead(table: FoundTable): boolean {
    return this.readings.has(keyOf(table))
  }

  async state(table: FoundTable): Promise<FileState> {
    const files = await statFiles(this.database.root, table.files)
    const id = digestOf([table.path, files.map((file) => [file.path, file.stamp])])
    const known = this.readings.get(keyOf(table))
    return { id, files, isRead: known?.id === id && known.isSettled, read: () => this.read(table, id, files) }
  }

  private read(table: FoundTable, id: string, files: RawFile[]): Promise<FileTable> {
    const previous = this.readings.get(keyOf(table))
    if (previous?.id === id) return previous.table
    if (previous?.previous) void discard(previous.previous)
    delete previous?.previous
    const reading: Reading = {
      id,
      previous,
      isSettled: false,
      table: readFiles(this.database, table, files).finally(() => {
        reading.isSettled = true
        this.onRead()
      }),
    }
    this.readings.set(keyOf(table), reading)
    return reading.table
  }
}

function keyOf({ path, plainName, format, files, folder }: FoundTable): string {
  // Two groups in one folder can have the same plain name, but never the same first file.
  return JSON.stringify([path, plainName, format, folder && files[0]])
}

/** A copy that cannot be removed now goes with the scratch folder. */
async function discard({ table }: Reading): Promise<void> {
  const files = (await table.catch(() => null))?.scratchFiles ?? []
  await Promise.allSettled(files.map((file) => rm(file)))
}
