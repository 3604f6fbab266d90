import { unknownName } from '../definition/edit-pipeline'
import { pipelineNames } from '../definition/load-pipelines'
import { pipelineFile } from '../definition/pipeline'
import { readPipelineYaml } from '../definition/pipeline-files'

/** A name from a request becomes a path, so it must be one that the folder lists. */
export async function requirePipeline(root: string, pipeline: string): Promise<void> {
  const names = await pipelineNames(root)
  if (!names.includes(pipeline)) throw unknownName('pipeline', pipeline, names)
}

export async function openPipeline(root: string, pipeline: string): ReturnType<typeof readPipelineYaml> {
  await requirePipeline(root, pipeline)
  return readPipelineYaml(root, pipelineFile(pipeline))
}
