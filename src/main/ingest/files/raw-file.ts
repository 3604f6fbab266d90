import path from 'node:path'
import { type FileHandle, open, stat } from 'node:fs/promises'
import pLimit from 'p-limit'
import { TarnError } from '@shared/errors'
import { errorCode, orIfMissing } from '../../system/files'
import type { RawFile } from '../model'

const openFiles = pLimit(16)

/** Leaves out the files that no longer exist. */
export async function statFiles(root: string, paths: readonly string[]): Promise<RawFile[]> {
  const files = await Promise.all(
    paths.map(async (file) => {
      const absolute = path.join(root, file)
      const stats = await orIfMissing(stat(absolute), null)
      if (!stats) return []
      const stamp = `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`
      return [{ path: file, absolute, size: stats.size, stamp, changedAt: stats.ctimeMs }]
    }),
  )
  return files.flat()
}

type Bytes = Buffer<ArrayBuffer>

/** Given `into`, the result may be a part of that. Going through a large file is then spared new memory for each piece. */
export type ReadBytes = (start: number, end: number, into?: Bytes) => Promise<Bytes>

/** Lends `work` a way to read exact byte ranges. Few files are open at once, however many callers wait. */
export function withBytes<Result>(
  file: RawFile,
  work: (read: ReadBytes) => Promise<Result>,
): Promise<Result> {
  const { content } = file
  if (content) return work((start, end) => Promise.resolve(content.subarray(start, end)))
  return openFiles(async () => {
    const handle = await open(file.absolute).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT') throw changedWhileRead(file)
      throw new TarnError(`The file cannot be opened (${errorCode(error)}).`, {
        file: file.path,
        hint: 'Check its permissions, and close any program that holds it.',
      })
    })
    try {
      return await work((start, end, into) =>
        readRange(file, handle, start, into?.subarray(0, end - start) ?? Buffer.allocUnsafe(end - start)),
      )
    } finally {
      await handle.close()
    }
  })
}

async function readRange(file: RawFile, handle: FileHandle, start: number, bytes: Bytes): Promise<Bytes> {
  for (let filled = 0; filled < bytes.length;) {
    const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled)
    if (bytesRead === 0) throw changedWhileRead(file)
    filled += bytesRead
  }
  return bytes
}

export function changedWhileRead(file: RawFile): TarnError {
  return new TarnError('The file changed or vanished while it was being read.', {
    file: file.path,
    hint: 'Nothing was loaded. Run again once it has been written in full.',
  })
}
