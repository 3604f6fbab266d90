import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'
import { temporaryFolder } from '../../../testing/fixtures'

const mountArguments = (folder: string) => ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', folder]

/** Mounting takes root, on Linux. */
export const canMount = process.platform === 'linux' && tryMounting()

function tryMounting() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'tarn-test-'))
  const mounted = spawnSync('mount', mountArguments(folder)).status === 0
  if (mounted) execFileSync('umount', [folder])
  rmdirSync(folder)
  return mounted
}

/** Puts a disk of 2 MB at `folder` until the test ends. */
export function smallDisk(folder = temporaryFolder()) {
  const ballast = path.join(folder, '.ballast')
  mkdirSync(folder, { recursive: true })
  execFileSync('mount', mountArguments(folder))
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]))
  const free = () => rmSync(ballast, { force: true })
  return {
    folder,
    free,
    fill(blocksLeft = 0) {
      free()
      const { bavail, bsize } = statfsSync(folder)
      writeFileSync(ballast, Buffer.alloc((bavail - blocksLeft) * bsize))
    },
    remount: (mode: 'ro' | 'rw') => execFileSync('mount', ['-o', `remount,${mode}`, folder]),
  }
}
