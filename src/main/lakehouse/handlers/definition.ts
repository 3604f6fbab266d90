import { fromProblem } from '@shared/errors'
import { loadPipelines } from '../../pipelines/definition/load-pipelines'
import { pipelineFile, tableKey } from '../../pipelines/definition/pipeline'
import type { Handlers } from './handler'

export const definitionHandlers: Handlers<'definition'> = {
  'definition.read': async ({ pipeline, table }, { workspace }) => {
    const found = (await loadPipelines(workspace.lakehouse.database)).find(({ name }) => name === pipeline)
    if (found?.problem) throw fromProblem(found.problem)
    const node = found?.nodes.find(({ name }) => tableKey(name) === tableKey(table))
    if (!node) return null
    return node.kind === 'source'
      ? { kind: 'source', file: pipelineFile(pipeline), spec: node.spec }
      : { kind: 'table', file: node.query.file, spec: node.spec, sql: node.query.sql }
  },
}
