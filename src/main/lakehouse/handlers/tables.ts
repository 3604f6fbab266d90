import { readOwners } from '../../pipelines/owners'
import { keepFirstRows } from '../first-rows'
import type { Handlers } from './handler'

export const tableHandlers: Handlers<'tables'> = {
  'tables.list': async ({ wait }, { workspace }) => {
    const { catalog, root } = workspace.lakehouse
    const [tables, owners] = await Promise.all([catalog.list({ wait }), readOwners(root)])
    return tables.map((table) => ({ ...table, pipeline: owners.of(table.name, table.pipeline) }))
  },
  'tables.notices': (_, { workspace }) => workspace.lakehouse.notices(),
  'tables.firstRows': ({ name }, { workspace, signal }) => keepFirstRows(workspace.lakehouse, name, signal),
  'tables.detail': async ({ name }, { workspace }) => {
    const { catalog, root } = workspace.lakehouse
    const [table, owners] = await Promise.all([catalog.detail(name), readOwners(root)])
    return { ...table, pipeline: owners.of(table.name, table.pipeline) }
  },
}
