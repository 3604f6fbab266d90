import { readCells } from '../../explore/grid/read-cells'
import { readPage } from '../../explore/grid/read-page'
import { readValues } from '../../explore/grid/read-values'
import { summarize } from '../../explore/grid/summarize'
import type { Handlers } from './handler'

export const gridHandlers: Handlers<'grid'> = {
  'grid.summary': ({ dataset, filters }, { workspace, signal }) =>
    workspace.lakehouse.withDataset(dataset, { signal }, (connection, relation) =>
      summarize(connection, relation, filters),
    ),
  'grid.values': ({ dataset, ...query }, { workspace, signal }) =>
    workspace.lakehouse.withDataset(dataset, { signal }, (connection, relation) =>
      readValues(connection, relation, query),
    ),
  'grid.cells': ({ dataset, ...query }, { workspace, signal }) =>
    workspace.lakehouse.withDataset(dataset, { signal }, (connection, relation) =>
      readCells(connection, relation, query),
    ),
  'grid.page': ({ dataset, ...query }, { workspace: { lakehouse }, signal }) =>
    readPage(
      lakehouse.sortedCopies,
      (stop, work) => lakehouse.withDataset(dataset, { signal: stop }, work),
      query,
      signal,
    ),
}
