import type { ChartData, ChartQuery } from '@shared/contract/charts'
import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query'
import { call } from '../api/call'

export type ChartView = Omit<ChartQuery, 'spec'>

/** Data with the range that it was read for, so that the axis never moves ahead of its points. */
export type ChartAnswer = { data: ChartData } & Pick<ChartView, 'range'>

export function useChart(input: ChartQuery, enabled: boolean): UseQueryResult<ChartAnswer> {
  return useQuery({
    queryKey: ['chart.data', input],
    queryFn: async ({ signal }) => ({ data: await call('chart.data', input, signal), range: input.range }),
    placeholderData: keepPreviousData,
    gcTime: 60_000,
    enabled,
  })
}
