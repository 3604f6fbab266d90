import type { Handlers } from './handler'

export const tableHandlers: Handlers<'tables'> = {
  'tables.list': ({ wait }, { workspace }) => workspace.lakehouse.catalog.list({ wait }),
  'tables.notices': (_, { workspace }) => workspace.lakehouse.notices(),
  'tables.detail': ({ name }, { workspace }) => workspace.lakehouse.catalog.detail(name),
}
