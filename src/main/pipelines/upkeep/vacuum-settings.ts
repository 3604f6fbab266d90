import { type VacuumSettings, vacuumSchema } from '@shared/pipeline/vacuum-schema'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { pipelineNames } from '../definition/load-pipelines'
import { setKeepingComments } from '../definition/set-heading'
import { openPipeline } from '../editing/open-pipeline'

/** A deleted pipeline's tables get the defaults. A broken one is an error, since it may ask for a longer time. */
export async function readVacuumSettings(root: string, pipeline: string): Promise<VacuumSettings> {
  const exists = (await pipelineNames(root)).includes(pipeline)
  return vacuumSchema.parse((exists && (await openPipeline(root, pipeline)).spec.vacuum) || {})
}

export function writeVacuumSettings(root: string, pipeline: string, settings: VacuumSettings): Promise<void> {
  return oneAtATime(async () => {
    const { yaml } = await openPipeline(root, pipeline)
    setKeepingComments(yaml, 'vacuum', settings)
    await replaceFile(await resolveInside(root, yaml.file), yaml.toString())
  })
}
