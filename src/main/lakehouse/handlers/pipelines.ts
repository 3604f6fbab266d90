import { configurePipeline } from '../../pipelines/definition/edit-pipeline'
import { describePipelines } from '../../pipelines/describe-pipelines'
import { createPipeline } from '../../pipelines/editing/create-pipeline'
import { definitionFiles, deletePipeline } from '../../pipelines/editing/delete-pipeline'
import { requirePipeline } from '../../pipelines/editing/open-pipeline'
import { renamePipeline } from '../../pipelines/editing/rename-pipeline'
import { widenSource } from '../../pipelines/editing/widen-source'
import { erasableTables, eraseTables } from '../../pipelines/erase'
import { outdatedPipelines, templateCopies } from '../../pipelines/templates/template-origin'
import { addTemplate, listTemplates } from '../../pipelines/templates/templates'
import { applyUpdate, previewUpdate } from '../../pipelines/templates/update-template'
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
    await requirePipeline(root, pipeline)
    await configurePipeline(root, pipeline, settings)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'pipelines.widen': async (widening, { workspace, signal }) => {
    const { root, database } = workspace.lakehouse
    await requirePipeline(root, widening.pipeline)
    await widenSource(database, widening, signal)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'pipelines.create': async ({ name }, { workspace }) => {
    await createPipeline(workspace.lakehouse.root, name)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'pipelines.rename': async (renaming, { workspace }) => {
    const { root, runner } = workspace.lakehouse
    await runner.exclusively('a rename', () => renamePipeline(root, renaming))
    workspace.emit({ type: 'pipelines-changed' })
    workspace.emit({ type: 'runs-changed' })
    return null
  },

  'pipelines.files': ({ pipeline }, { workspace }) => definitionFiles(workspace.lakehouse.root, pipeline),

  'pipelines.delete': async (deletion, { workspace }) => {
    const { engine, runner } = workspace.lakehouse
    await runner.exclusively('the deletion of a pipeline', () => deletePipeline(engine, deletion))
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

  'templates.copies': async ({ template }, { workspace }) => {
    const copies = await templateCopies(workspace.options.resources, workspace.lakehouse.root)
    return copies.filter((copy) => copy.template === template).map(({ pipeline }) => pipeline)
  },

  'templates.outdated': (_, { workspace }) =>
    outdatedPipelines(workspace.options.resources, workspace.lakehouse.root),

  'templates.previewUpdate': ({ pipeline }, { workspace }) =>
    previewUpdate(workspace.options.resources, workspace.lakehouse.database, pipeline),

  'templates.update': async ({ pipeline, revision }, { workspace }) => {
    const { database, runner } = workspace.lakehouse
    await runner.exclusively('the update of a template', () =>
      applyUpdate(workspace.options.resources, database, pipeline, revision),
    )
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'templates.add': async (choice, { workspace }) => {
    const folders = await addTemplate(workspace.options.resources, workspace.lakehouse.root, choice)
    workspace.emit({ type: 'pipelines-changed' })
    return { pipeline: choice.template, folders }
  },
}
