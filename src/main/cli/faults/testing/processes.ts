import { mkdirSync, readdirSync, watch } from 'node:fs'
import path from 'node:path'
import type { RequestName } from '@shared/contract'
import { SCRATCH_PREFIX } from '@shared/machine-faults'
import { askServer } from '../../../testing/ask-server'
import { startTarn } from '../../../testing/command'
import { pipelineFiles } from '../../../testing/readings-pipeline'

export const hasSignals = process.platform !== 'win32'

/** The pipeline `slow`, which writes rows to its table `endless` until it is stopped, but only few. */
export const ENDLESS = pipelineFiles('slow', {
  endless: { sql: 'SELECT range AS n FROM range(1000000000000000) WHERE range < 300000 OR hash(range) = 1' },
})

/** Calls `react` once, at a change to a file with such a name, after `skip` of them. Gives the function that stops looking. */
export function onFile(folder: string, name: RegExp, react: (file: string) => void, skip = 0) {
  mkdirSync(folder, { recursive: true })
  const watcher = watch(folder, (_, file) => {
    if (!file || !name.test(file) || skip-- > 0) return
    watcher.close()
    react(path.join(folder, file))
  })
  return () => watcher.close()
}

/** Resolves when the pipeline `slow` has begun a data file. Call it before starting the run. */
export function whenWritingEndless(root: string) {
  return new Promise((resolve) => onFile(path.join(root, 'Tables/endless'), /\.parquet$/, resolve))
}

/** Starts `tarn serve`, and asks it things as its page does. */
export async function serve(root: string, env?: NodeJS.ProcessEnv) {
  const server = startTarn(['serve', root], env)
  const address = (await server.printed('stdout', '\n')).trim()
  return { ...server, ask: (name: RequestName, input?: object) => askServer(address, name, input) }
}

export function scratchFolders(parent: string) {
  return readdirSync(parent).filter((name) => name.startsWith(SCRATCH_PREFIX))
}
