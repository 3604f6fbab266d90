import { findColumn } from '../../explore/find-column'
import { inferColumn } from '../../wrangler/by-example/infer-column'
import type { Handlers } from './handler'

export const byExampleHandlers: Handlers<'byExample'> = {
  'byExample.infer': ({ dataset, columns, examples }, { workspace, signal }) =>
    workspace.lakehouse.withDataset(dataset, { signal }, (connection, relation) => {
      const sources = columns.map((name) => findColumn(relation.columns, name))
      return inferColumn(connection, relation.sql, sources, examples)
    }),
}
