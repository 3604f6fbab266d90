import type { Handlers } from './handler'

export const tableHandlers: Handlers<'tables'> = {
  'tables.list': (_, { workspace }) => workspace.lakehouse.catalog.list(),
  'tables.detail': ({ name }, { workspace }) => workspace.lakehouse.catalog.detail(name),
}
