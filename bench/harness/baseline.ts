import { existsSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import path from 'node:path'
import { cachedFile } from '../data/cache'
import { type CommandLine, runProcess } from './process'

/** Version 0.1.0, which targets for Tarn's own progress are set against. */
export const BASELINE_COMMIT = '742b7d4'

/**
 * The command line of that version: the built checkout that TARN_BENCH_BASELINE names, or else one that is made from
 * the repository's history the first time. Null where there is no such history, as in a shallow clone.
 */
export async function baselineTarn(): Promise<((...args: string[]) => CommandLine) | null> {
  const checkout = process.env.TARN_BENCH_BASELINE ?? (await buildBaseline())
  if (checkout === null) return null
  const launcher = path.resolve(checkout, 'bin/tarn.js')
  if (!existsSync(launcher)) throw new Error(`${checkout} is not a checkout of Tarn.`)
  return (...args) => [process.execPath, launcher, ...args]
}

async function buildBaseline(): Promise<string | null> {
  const isKnown = await runProcess(['git', 'cat-file', '-e', BASELINE_COMMIT]).then(Boolean, () => false)
  const npm = process.env.npm_execpath
  if (!isKnown || !npm) return null
  return cachedFile(`tarn-${BASELINE_COMMIT}`, async (folder) => {
    console.error(`Building ${BASELINE_COMMIT}, once…`)
    await mkdir(folder)
    const archive = path.join(folder, 'source.tar')
    await runProcess(['git', 'archive', '--output', archive, BASELINE_COMMIT])
    await runProcess(['tar', '-xf', archive], { cwd: folder })
    await runProcess([process.execPath, npm, 'run', 'setup'], { cwd: folder })
  })
}
