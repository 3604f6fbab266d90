import { isMap, isNode, isScalar } from 'yaml'
import type { CheckedInput } from '@shared/contract'
import { fromProblem } from '@shared/errors'
import { followedName } from '@shared/pipeline/trigger-schema'
import type { Database } from '../../duckdb/database'
import { replaceFile } from '../../system/files'
import { resolveInside } from '../../system/paths'
import type { YamlFile } from '../../system/yaml-file'
import { oneAtATime } from '../definition/add-definition'
import { unknownName } from '../definition/edit-pipeline'
import { loadPipelines, pipelineNames } from '../definition/load-pipelines'
import { openPipeline } from '../editing/open-pipeline'

/** The settings of a pipeline that are a line or two. A new one goes after them, ahead of the long sections. */
const HEADING_KEYS = ['format', 'title', 'description', 'trigger', 'timeout']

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

/** Null removes the setting, and with it the comments that are about it. */
function setKeepingComments(
  { document }: YamlFile,
  key: string,
  value: object | string | number | null,
): void {
  if (value === null) return void document.delete(key)
  const old = document.get(key, true)
  if (isMap(old) && typeof value === 'object' && Object.keys(value).some((inner) => old.has(inner))) {
    for (const inner of Object.keys(old.toJSON() as object)) if (!(inner in value)) old.delete(inner)
    for (const [inner, setting] of Object.entries(value)) if (setting !== undefined) old.set(inner, setting)
    return
  }
  const node = document.createNode(value, { flow: true })
  if (isNode(old)) {
    Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore })
    document.set(key, node)
  } else if (isMap(document.contents)) {
    const { items } = document.contents
    const last = items.findLastIndex(
      (item) => isScalar(item.key) && HEADING_KEYS.includes(String(item.key.value)),
    )
    items.splice(last + 1, 0, document.createPair(key, node))
  }
}
