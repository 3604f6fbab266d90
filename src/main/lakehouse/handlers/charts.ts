import type { ChartRows } from '@shared/contract/charts'
import { guessChart } from '../../explore/chart-builder/guess-chart'
import { readChart } from '../../explore/chart/read-chart'
import type { RelationReader } from '../../explore/relation'
import type { Lakehouse } from '../lakehouse'
import type { Handlers } from './handler'

function readerOf(lakehouse: Lakehouse, rows: ChartRows): RelationReader {
  return (signal, work) =>
    'sql' in rows
      ? lakehouse.withQuery(rows.sql, { signal }, work)
      : lakehouse.withDataset(rows, { signal }, work)
}

export const chartHandlers: Handlers<'chart'> = {
  'chart.data': (query, { workspace: { lakehouse }, signal }) =>
    readChart((name) => readerOf(lakehouse, query.rows ?? { kind: 'table', name }), query, signal),
  'chart.guess': ({ rows }, { workspace, signal }) => readerOf(workspace.lakehouse, rows)(signal, guessChart),
}
