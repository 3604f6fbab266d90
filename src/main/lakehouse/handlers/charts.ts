import type { ChartRows } from '@shared/contract/charts'
import { guessChart } from '../../explore/chart-builder/guess-chart'
import { readChart } from '../../explore/chart/read-chart'
import type { RelationReader } from '../../explore/relation'
import type { WorkspaceState } from '../workspace-state'
import type { Handlers } from './handler'

function readerOf({ lakehouse, trust }: WorkspaceState, rows: ChartRows): RelationReader {
  return async (signal, work) => {
    if (!('sql' in rows)) return lakehouse.withDataset(rows, { signal }, work)
    await trust.requireForChart(lakehouse.root, rows.sql)
    return lakehouse.withQuery(rows.sql, { signal }, work)
  }
}

export const chartHandlers: Handlers<'chart'> = {
  'chart.data': (query, { workspace, signal }) =>
    readChart(
      (name) => readerOf(workspace, query.rows ?? { kind: 'table', name }),
      query,
      signal,
      workspace.lakehouse.chartCache,
    ),
  'chart.guess': ({ rows }, { workspace, signal }) => readerOf(workspace, rows)(signal, guessChart),
}
