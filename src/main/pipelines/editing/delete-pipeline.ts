import { readdir, rm, rmdir } from 'node:fs/promises'
import { isSameName, tablesOf } from '@shared/dashboard/dashboard-schema'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { listDashboardFiles } from '../../explore/dashboard/dashboard-files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'
import type { Engine } from '../engine'
import { eraseTables } from '../erase'
import { requirePipeline } from './open-pipeline'

/** pipeline.yaml, the SQL and the views beside it, and its template's dashboard. Anything else may be the user's data. */
export async function definitionFiles(root: string, pipeline: string): Promise<string[]> {
  await requirePipeline(root, pipeline)
  const { spec } = await readPipelineYaml(root, pipelineFile(pipeline)).catch(() => ({ spec: null }))
  const views = Object.values(spec?.views ?? {})
  const entries = await readdir(await resolveInside(root, 'pipelines', pipeline), { withFileTypes: true })
  const names = entries
    .filter((entry) => !entry.isDirectory() && (entry.name.endsWith('.sql') || views.includes(entry.name)))
    .map(({ name }) => name)
  const own = ['pipeline.yaml', ...names.sort()].map((name) => pipelineFile(pipeline, name))
  return spec ? [...own, ...(await templateDashboard(root, spec))] : own
}

/** None if the user has added a tile of another pipeline's table. */
async function templateDashboard(
  root: string,
  { template, sources, tables }: PipelineSpec,
): Promise<string[]> {
  const isOwn = (table: string): boolean =>
    Object.keys({ ...sources, ...tables }).some((own) => isSameName(own, table))
  const entry = (await listDashboardFiles(root)).find(({ name }) => name === template?.name)
  return entry && 'dashboard' in entry.content && tablesOf(entry.content.dashboard.tiles).every(isOwn)
    ? [entry.file]
    : []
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
