import { randomUUID } from 'node:crypto'
import { planCarry } from '../../pipelines/columns/carry-renames'
import { checkDraft } from '../../pipelines/editing/check-draft'
import { draftFiles } from '../../pipelines/editing/draft-files'
import { previewDraft } from '../../pipelines/editing/preview-draft'
import { readDefinition } from '../../pipelines/editing/read-definition'
import { removeTable } from '../../pipelines/editing/remove-table'
import { saveDraft, saveDraftCarrying } from '../../pipelines/editing/save-draft'
import { carryOptions } from './carry-options'
import type { Handlers } from './handler'

export const definitionHandlers: Handlers<'definition'> = {
  'definition.read': ({ pipeline, table }, { workspace }) =>
    readDefinition(workspace.lakehouse.database, pipeline, table),

  'definition.check': async ({ unedited, ...edit }, { workspace, signal }) => {
    const { trust, lakehouse } = workspace
    if (unedited) trust.requireForPipeline(lakehouse.root, edit.pipeline)
    else trust.acceptPipeline(lakehouse.root, edit.pipeline)
    const { fault, unchecked, columns, inputs, refresh } = await checkDraft(lakehouse.engine, edit, signal)
    return { fault, unchecked, columns, inputs, refresh }
  },

  'definition.preview': async (edit, { workspace, signal }) => {
    const { engine, results } = workspace.lakehouse
    const id = randomUUID()
    const counts = await previewDraft(
      engine,
      edit,
      signal,
      async (connection, select) => (await results.keep(id, connection, select)).rowCount ?? 0,
    )
    return { id, ...counts }
  },

  'definition.columnChanges': async (edit, context) => {
    const { engine, root } = context.workspace.lakehouse
    const { files } = await draftFiles(root, edit)
    const { columns, uses } = await planCarry(engine, { ...edit, files }, carryOptions(context))
    return { columns, uses }
  },

  'definition.save': async ({ carry, ...edit }, context) => {
    const { workspace, signal } = context
    const { engine, database } = workspace.lakehouse
    try {
      await (carry ? saveDraftCarrying(engine, edit, carryOptions(context)) : saveDraft(engine, edit, signal))
    } finally {
      // After a refusal too: it means that the window holds an older text.
      workspace.emit({ type: 'pipelines-changed' })
    }
    return readDefinition(database, edit.pipeline, edit.table)
  },

  'definition.remove': async (removal, { workspace }) => {
    const { engine, runner } = workspace.lakehouse
    await runner.exclusively('the removal of a table', () => removeTable(engine, removal))
    workspace.emit({ type: 'pipelines-changed' })
    return null
  },
}
