import { convertNotebooks, convertQuery } from '../../pipelines/convert/convert'
import { readNotebooks } from '../../pipelines/convert/read-notebooks'
import { savePipeline } from '../../pipelines/convert/save-pipeline'
import type { Handlers } from './handler'

export const convertHandlers: Handlers<'convert'> = {
  'convert.read': ({ files }) => readNotebooks(files),

  'convert.preview': (request, { workspace, signal }) =>
    convertNotebooks(workspace.lakehouse.engine, workspace.options, request, signal),

  'convert.save': async ({ pipeline, files }, { workspace }) => {
    await savePipeline(workspace.lakehouse.engine, pipeline, files)
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },

  'convert.query': ({ sql }, { workspace, signal }) =>
    convertQuery(workspace.lakehouse.engine, workspace.options, sql, signal),
}
