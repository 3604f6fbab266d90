import type { Problem } from '@shared/errors'
import { followedName } from '@shared/pipeline/trigger-schema'
import { dependencyOrder, describeCycle } from '../definition/dependency-order'
import { type Pipeline, pipelineFile } from '../definition/pipeline'

/** The pipeline that an `after` trigger names, which may have been renamed since. */
export function followedPipeline({ spec }: Pipeline, pipelines: readonly Pipeline[]): Pipeline | undefined {
  const followed = followedName(spec?.trigger)
  if (followed === null) return undefined
  return (
    pipelines.find(({ name }) => name === followed) ??
    pipelines.find((other) => other.spec?.former_names.includes(followed))
  )
}

/** Why the pipeline's trigger is refused, if it would lead back to the pipeline itself. */
export function triggerCycle(pipeline: Pipeline, pipelines: readonly Pipeline[]): Problem | null {
  const { cycles } = dependencyOrder([pipeline], (each) => [followedPipeline(each, pipelines) ?? []].flat())
  const cycle = cycles.find((members) => members.includes(pipeline))
  if (!cycle) return null
  return {
    message: `These pipelines would start each other without end: ${describeCycle(cycle)}.`,
    hint: 'Give one of them another trigger.',
    file: pipelineFile(pipeline.name),
  }
}
