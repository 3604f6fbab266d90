import { lstat, readFile } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { errorCode, orIfMissing, replaceFile } from '../../system/files'
import { digestOf } from '../../system/hash'
import type { SparkJob } from './run-exporter'

/** Each file carries a digest of itself, which tells an untouched export from anybody's work. */
const SEAL = /(?<=tarn-export-1:)[0-9a-f]*/

export type JobFiles = Record<'job.py' | 'job.ipynb', string>

export function jobFiles({ script, notebook }: SparkJob): JobFiles {
  return { 'job.py': sealed(script), 'job.ipynb': sealed(notebook) }
}

/** Replaces only what an export wrote and nobody has changed. Returns the paths. */
export async function writeJobFiles(folder: string, files: JobFiles): Promise<string[]> {
  const targets = Object.entries(files).map(([name, text]) => ({ file: path.resolve(folder, name), text }))
  for (const { file } of targets) {
    if (await isReplaceable(file)) continue
    throw new TarnError(`${file} is not an export, or was edited since. Nothing was written.`, {
      hint: 'Move it away, or choose another folder.',
    })
  }
  for (const { file, text } of targets) {
    await replaceFile(file, text).catch((cause: unknown) => {
      if (!['EEXIST', 'ENOTDIR'].includes(errorCode(cause) ?? '')) throw cause
      throw new TarnError(`${folder} is not a folder.`, { hint: 'Choose another place.' }, { cause })
    })
  }
  return targets.map(({ file }) => file)
}

async function isReplaceable(file: string): Promise<boolean> {
  const found = await orIfMissing(lstat(file), null)
  if (!found?.isFile()) return !found
  const text = await readFile(file, 'utf8')
  return SEAL.test(text) && sealed(text) === text
}

function sealed(text: string): string {
  return text.replace(SEAL, digestOf(text.replace(SEAL, '')))
}
