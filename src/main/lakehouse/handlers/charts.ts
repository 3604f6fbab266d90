import { readChart } from '../../explore/chart/read-chart'
import type { Handlers } from './handler'

export const chartHandlers: Handlers<'chart'> = {
  'chart.data': (query, { workspace: { lakehouse }, signal }) =>
    readChart(
      (name) => (stop, work) => lakehouse.withDataset({ kind: 'table', name }, { signal: stop }, work),
      query,
      signal,
    ),
}
