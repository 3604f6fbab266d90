import { profileColumn } from '../../explore/profile/profile-column'
import type { Handlers } from './handler'

export const profileHandlers: Handlers<'profile'> = {
  'profile.column': ({ dataset, column }, { workspace, signal }) =>
    workspace.lakehouse.withDataset(dataset, { signal }, (connection, relation) =>
      profileColumn(connection, relation, column),
    ),
}
