import type { CheckedInput } from '@shared/contract'
import { fromProblem } from '@shared/errors'
import { followedName } from '@shared/pipeline/trigger-schema'
import type { Database } from '../../duckdb/database'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import { oneAtATime } from '../definition/add-definition'
import { unknownName } from '../definition/edit-pipeline'
import { loadPipelines, pipelineNames } from '../definition/load-pipelines'
import { setKeepingComments } from '../definition/set-heading'
import { openPipeline } from '../editing/open-pipeline'

/** Changes pipeline.yaml in place, keeping its comments. Writes nothing unless the result is valid. */
export function configureTrigger(
  database: Database,
  { pipeline, trigger, timeout, retries }: CheckedInput<'triggers.configure'>,
): Promise<void> {
  return oneAtATime(async () => {
    const { yaml } = await openPipeline(database.root, pipeline)
    const [followed, names] = [followedName(trigger), await pipelineNames(database.root)]
    if (followed !== null && !names.includes(followed)) throw unknownName('pipeline', followed, names)

    setKeepingComments(yaml, 'trigger', trigger)
    setKeepingComments(yaml, 'timeout', timeout)
    setKeepingComments(yaml, 'retries', retries || null)
    const text = yaml.toString()
    const drafted = await loadPipelines(database, { pipeline, files: new Map([[yaml.file, text]]) })
    const problem = drafted.find(({ name }) => name === pipeline)?.problem
    if (problem) throw fromProblem({ message: problem.message, hint: problem.hint })
    await replaceFile(await resolveInside(database.root, yaml.file), text)
  })
}
