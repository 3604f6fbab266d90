import { readdir } from 'node:fs/promises'
import { TarnError } from '@shared/errors'
import type { PipelineSpec } from '@shared/pipeline/pipeline-schema'
import { HistoryWriter } from '../../history/history-writer'
import { move, replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { pipelineFile } from '../definition/pipeline'
import { checkFreeName } from './create-pipeline'
import { openPipeline } from './open-pipeline'

export interface Renaming {
  pipeline: string
  name: string
  /** Empty for none. */
  title: string
}

/**
 * The caller must hold the folder's lock. No table is written: the pipeline first records its old name, which
 * is harmless alone, and then its folder moves in one step. After a crash, the next run moves the history.
 */
export function renamePipeline(root: string, { pipeline, name, title }: Renaming): Promise<void> {
  return oneAtATime(async () => {
    const { yaml, spec } = await openPipeline(root, pipeline)
    const { document } = yaml
    if (title) document.set('title', title)
    else document.delete('title')
    const file = await resolveInside(root, yaml.file)
    if (name === pipeline) return replaceFile(file, yaml.toString())

    const folders = await readdir(await resolveInside(root, 'pipelines'))
    checkFreeName(
      name,
      folders.filter((folder) => folder !== pipeline),
    )
    refuseMovingRawFiles(pipeline, spec)
    const formerNames = [...spec.former_names.filter((former) => former !== pipeline), pipeline]
    document.set('former_names', document.createNode(formerNames, { flow: true }))
    const history = await HistoryWriter.open(root)
    try {
      await replaceFile(file, yaml.toString())
      await move(
        await resolveInside(root, 'pipelines', pipeline),
        await resolveInside(root, 'pipelines', name),
      )
      history.moveRuns(pipeline, name)
    } finally {
      history.close()
    }
  })
}

function refuseMovingRawFiles(pipeline: string, { sources }: PipelineSpec): void {
  const folder = pipelineFile(pipeline, '')
  if (Object.values(sources).some(({ files }) => files.some((glob) => glob.includes(folder))))
    throw new TarnError(`This pipeline loads raw files from ${folder}, which a new name would move.`, {
      hint: 'Move them to Files/ first.',
    })
}
