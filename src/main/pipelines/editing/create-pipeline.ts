import { TarnError } from '@shared/errors'
import { pipelineNameSchema } from '@shared/pipeline/names'
import { PIPELINE_FORMAT } from '@shared/pipeline/pipeline-schema'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { checkName, oneAtATime } from '../definition/add-definition'
import { pipelineNames } from '../definition/load-pipelines'
import { pipelineFile } from '../definition/pipeline'

export function createPipeline(root: string, name: string): Promise<void> {
  return oneAtATime(async () => {
    checkFreeName(name, await pipelineNames(root))
    await replaceFile(await resolveInside(root, pipelineFile(name)), `format: ${PIPELINE_FORMAT}\n`)
  })
}

export function checkFreeName(name: string, taken: readonly string[]): void {
  checkName(pipelineNameSchema, name, 'pipeline')
  const other = taken.find((each) => each.toLowerCase() === name.toLowerCase())
  if (other)
    throw new TarnError(`There is already a pipeline named ${other}.`, {
      hint: 'Choose another name. Names ignore case.',
    })
}
