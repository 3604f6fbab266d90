import { addFiles, previewAddition } from '../import/add-files'
import { describeStaged } from '../import/describe-staged'
import { groupFiles } from '../import/group-files'
import { importFile, importFiles } from '../import/import-file'
import { listFolder } from '../import/list-folder'
import type { Handlers } from './handler'

export const importHandlers: Handlers<'import'> = {
  'import.stage': async ({ path }, { workspace: { lakehouse }, signal }) =>
    describeStaged(lakehouse, await lakehouse.staged.copy(path, signal)),

  'import.preview': async ({ id, ...corrections }, { workspace, signal }) =>
    (await workspace.lakehouse.staged.inspect(id, corrections, signal)).preview,

  'import.firstValues': ({ id }, { workspace, signal }) => workspace.lakehouse.staged.firstValues(id, signal),

  'import.create': (request, { workspace, signal }) => importFile(workspace.lakehouse, request, signal),

  'import.createAll': (request, { workspace, signal }) => importFiles(workspace.lakehouse, request, signal),

  'import.listFolder': ({ path }) => listFolder(path),

  'import.group': ({ files, source }, { workspace, signal }) =>
    groupFiles(workspace.lakehouse, files, source, signal),

  'import.placements': (addition, { workspace, signal }) =>
    previewAddition(workspace.lakehouse, addition, signal),

  'import.addFiles': (addition, { workspace, signal }) => addFiles(workspace.lakehouse, addition, signal),

  'import.discard': async ({ id }, { workspace }) => {
    await workspace.lakehouse.staged.discard(id)
    return null
  },
}
