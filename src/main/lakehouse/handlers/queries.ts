import { deleteQuery, listQueries, saveQuery } from '../../explore/named-queries'
import type { Handlers } from './handler'

export const queryHandlers: Handlers<'queries'> = {
  'queries.list': (_, { workspace }) => listQueries(workspace.lakehouse.root),

  'queries.save': async (query, { workspace }) => {
    const file = await saveQuery(workspace.lakehouse.root, query)
    workspace.emit({ type: 'queries-changed' })
    return { file }
  },

  'queries.delete': async ({ name }, { workspace }) => {
    await deleteQuery(workspace.lakehouse.root, name)
    workspace.emit({ type: 'queries-changed' })
    return null
  },
}
