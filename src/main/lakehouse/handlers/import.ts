import { describeStaged } from '../import/describe-staged'
import { importFile } from '../import/import-file'
import type { Handlers } from './handler'

export const importHandlers: Handlers<'import'> = {
  'import.stage': async ({ path }, { workspace: { lakehouse }, signal }) =>
    describeStaged(lakehouse, await lakehouse.staged.copy(path, signal)),

  'import.preview': async ({ id, ...corrections }, { workspace, signal }) =>
    (await workspace.lakehouse.staged.inspect(id, corrections, signal)).preview,

  'import.create': (request, { workspace, signal }) => importFile(workspace.lakehouse, request, signal),

  'import.discard': async ({ id }, { workspace }) => {
    await workspace.lakehouse.staged.discard(id)
    return null
  },
}
