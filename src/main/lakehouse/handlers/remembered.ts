import { NOTHING_REMEMBERED, type Remembered, rememberedSchema } from '@shared/contract/remembered'
import { FolderRecord, type RecordKind } from '../folder-record'
import type { Handlers } from './handler'

const WINDOW_STATE: RecordKind<Remembered> = {
  directory: 'window-state',
  format: 1,
  schema: rememberedSchema,
  empty: NOTHING_REMEMBERED,
  meanwhile: 'unsaved steps, SQL tabs and number formats last only until you close the folder',
}

export const rememberedHandlers: Handlers<'remembered'> = {
  'remembered.read': (_, { workspace }) =>
    new FolderRecord(WINDOW_STATE, workspace.options.dataFolder, workspace.lakehouse.root).read(),

  'remembered.update': async ({ folder, parts }, { workspace }) => {
    const record = new FolderRecord(WINDOW_STATE, workspace.options.dataFolder, folder)
    await record.change((remembered) => ({ ...remembered, ...parts }))
    return null
  },
}
