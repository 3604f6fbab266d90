import { execFile } from 'node:child_process'
import { cpSync, existsSync } from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'

export const root = path.resolve(import.meta.dirname, '../..')
export const launcher = path.join(root, 'bin/tarn.js')

/** Other people's data, read in place beside the checkout. Tests that need it skip where it is absent. */
export const sharedFolder = path.resolve(root, '../shared')
export const hasShared = existsSync(path.join(sharedFolder, 'samples'))

/** Runs the built command and gives its stdout. Rejects unless it exits with 0. */
export async function tarn(...args: string[]) {
  const { stdout } = await promisify(execFile)(process.execPath, [launcher, ...args], { maxBuffer: 2 ** 28 })
  return stdout
}

/** Copies a file or folder of ../shared/samples to a path in a lakehouse. */
export function copySample(sample: string, lakehouse: string, destination: string) {
  cpSync(path.join(sharedFolder, 'samples', sample), path.join(lakehouse, destination), { recursive: true })
}
