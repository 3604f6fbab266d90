import { configurePipeline, unknownName } from '../../pipelines/definition/edit-pipeline'
import { pipelineNames } from '../../pipelines/definition/load-pipelines'
import { describePipelines } from '../../pipelines/describe-pipelines'
import { erasableTables, eraseTables } from '../../pipelines/erase'
import { addTemplate, listTemplates } from '../../pipelines/templates/templates'
import { rawFolders } from '../catalog/raw-folders'
import type { Handlers } from './handler'

export const pipelineHandlers: Handlers<'pipelines' | 'templates'> = {
  'pipelines.list': async (_, { workspace }) => {
    const { engine, runner } = workspace.lakehouse
    return Promise.all(
      (await describePipelines(engine)).map(async (pipeline) => {
        // An unreadable history is the Jobs screen's to report: the pipelines can still be shown.
        const [lastRun = null] = await runner.list({ pipeline: pipeline.name, limit: 1 }).catch(() => [])
        return { ...pipeline, lastRun }
      }),
    )
  },

  'pipelines.configure': async ({ pipeline, ...settings }, { workspace }) => {
    const { root } = workspace.lakehouse
    const names = await pipelineNames(root)
    if (!names.includes(pipeline)) throw unknownName('pipeline', pipeline, names)
    await configurePipeline(root, pipeline, settings)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'pipelines.erasable': ({ pipeline }, { workspace }) => erasableTables(workspace.lakehouse.engine, pipeline),

  'pipelines.erase': async ({ pipeline, tables }, { workspace }) => {
    const { engine, runner } = workspace.lakehouse
    await runner.exclusively('an erase', () => eraseTables(engine, pipeline, tables))
    return null
  },

  'templates.list': (_, { workspace }) =>
    listTemplates(workspace.options.resources, workspace.lakehouse.root),

  'templates.rawFolders': (_, { workspace }) => rawFolders(workspace.lakehouse.root),

  'templates.add': async (choice, { workspace }) => {
    const folders = await addTemplate(workspace.options.resources, workspace.lakehouse.root, choice)
    workspace.emit({ type: 'pipelines-changed' })
    return { pipeline: choice.template, folders }
  },
}
