import { mkdir, readdir } from 'node:fs/promises'
import path from 'node:path'
import { TarnError } from '@shared/errors'
import { orIfMissing, remove, writeNewFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { loadPipelines } from '../definition/load-pipelines'
import { pipelineFile } from '../definition/pipeline'
import { checkFreeName } from '../editing/create-pipeline'
import type { Engine } from '../engine'

/** Any folder of that name counts, even one that holds no pipeline. */
export async function refuseExisting(root: string, pipeline: string): Promise<void> {
  checkFreeName(pipeline, await orIfMissing(readdir(await resolveInside(root, 'pipelines')), []))
}

/** Writes a new pipeline whole, and only if it is valid. */
export function savePipeline(
  { database }: Engine,
  pipeline: string,
  files: Record<string, string>,
): Promise<void> {
  return oneAtATime(async () => {
    await refuseExisting(database.root, pipeline)
    const drafts = new Map(Object.entries(files).map(([name, text]) => [pipelineFile(pipeline, name), text]))
    const loaded = await loadPipelines(database, { pipeline, files: drafts })
    const problem = loaded.find(({ name }) => name === pipeline)?.problem
    if (problem) {
      const where = problem.file ? ` in ${path.posix.basename(problem.file)}` : ''
      throw new TarnError(`The converted pipeline has a fault${where}: ${problem.message}`, {
        hint: problem.hint,
      })
    }

    const folder = await resolveInside(database.root, 'pipelines', pipeline)
    await mkdir(path.dirname(folder), { recursive: true })
    await mkdir(folder)
    try {
      // pipeline.yaml goes last, so that a crash cannot leave it naming a missing file.
      const names = Object.keys(files).sort(
        (a, b) => Number(a.endsWith('.yaml')) - Number(b.endsWith('.yaml')),
      )
      for (const name of names) await writeNewFile(path.join(folder, name), files[name] ?? '')
    } catch (error) {
      await remove(folder)
      throw error
    }
  })
}
