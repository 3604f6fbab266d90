import type { ChartData, ChartQuery } from '@shared/contract/charts'
import { keepPreviousData, useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query'
import { call } from '../api/call'

export type ChartView = Omit<ChartQuery, 'spec' | 'rows'>

/** Data with the range that it was read for, so that the axis never moves ahead of its points. */
export type ChartAnswer = { data: ChartData } & Pick<ChartView, 'range'>

export function chartQuery(input: ChartQuery): UseQueryOptions<ChartAnswer> {
  return {
    // These change no value, and the builder's title changes with each key press.
    queryKey: [
      'chart.data',
      { ...input, spec: { ...input.spec, title: null, number_format: null, value_labels: null } },
    ],
    queryFn: async ({ signal }) => ({ data: await call('chart.data', input, signal), range: input.range }),
    gcTime: 60_000,
  }
}

export function useChart(input: ChartQuery, enabled: boolean): UseQueryResult<ChartAnswer> {
  return useQuery({ ...chartQuery(input), placeholderData: keepPreviousData, enabled })
}
