import { readdir, rm, rmdir } from 'node:fs/promises'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'
import type { Engine } from '../engine'
import { eraseTables } from '../erase'
import { requirePipeline } from './open-pipeline'

/** pipeline.yaml, then the SQL and the views beside it. Anything else there may be the user's data. */
export async function definitionFiles(root: string, pipeline: string): Promise<string[]> {
  await requirePipeline(root, pipeline)
  const { spec } = await readPipelineYaml(root, pipelineFile(pipeline)).catch(() => ({ spec: null }))
  const views = Object.values(spec?.views ?? {})
  const entries = await readdir(await resolveInside(root, 'pipelines', pipeline), { withFileTypes: true })
  const names = entries
    .filter((entry) => !entry.isDirectory() && (entry.name.endsWith('.sql') || views.includes(entry.name)))
    .map(({ name }) => name)
  return ['pipeline.yaml', ...names.sort()].map((name) => pipelineFile(pipeline, name))
}

export interface Deletion {
  pipeline: string
  /** The files and the tables that the user agreed to lose. */
  files: string[]
  tables: string[]
}

/** The caller must hold the folder's lock. Tables go first, so a crash leaves a pipeline to delete again. */
export function deletePipeline(engine: Engine, { pipeline, files, tables }: Deletion): Promise<void> {
  return oneAtATime(async () => {
    const { root } = engine.database
    const agreed = (await definitionFiles(root, pipeline)).filter((file) => files.includes(file))
    const targets = await Promise.all(agreed.map((file) => resolveInside(root, file)))
    if (tables.length > 0) await eraseTables(engine, pipeline, tables)
    for (const target of targets) await rm(target)
    // It stays if it holds anything else.
    await rmdir(await resolveInside(root, 'pipelines', pipeline)).catch(() => undefined)
  })
}
