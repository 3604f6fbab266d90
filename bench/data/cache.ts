import { constants, existsSync } from 'node:fs'
import { copyFile, mkdir, open, rename } from 'node:fs/promises'
import path from 'node:path'

const CACHE = path.resolve(process.env.TARN_BENCH_DATA ?? '.cache/bench-data')

/** The path of a generated file, which `write` makes the first time. Change `name` when its content changes. */
export async function cachedFile(name: string, write: (file: string) => Promise<unknown>): Promise<string> {
  const file = path.join(CACHE, name)
  if (existsSync(file)) return file
  await mkdir(path.dirname(file), { recursive: true })
  const partial = `${file}.${process.pid}.partial`
  await write(partial)
  await rename(partial, file)
  return file
}

/** Flushes each copy, so that writing it to disk does not slow the first contender. */
export async function copyInto(folder: string, files: string[]): Promise<void> {
  await mkdir(folder, { recursive: true })
  for (const file of files) {
    const copy = path.join(folder, path.basename(file))
    await copyFile(file, copy, constants.COPYFILE_FICLONE)
    const handle = await open(copy, 'r+')
    await handle.sync().finally(() => handle.close())
  }
}
