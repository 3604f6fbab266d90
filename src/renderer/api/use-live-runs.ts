import { skipToken, useQuery } from '@tanstack/react-query'
import { LIVE_RUNS_KEY, type LiveRuns } from './cache'

const none: LiveRuns = new Map()

export function useLiveRuns(): LiveRuns {
  return useQuery<LiveRuns>({ queryKey: LIVE_RUNS_KEY, queryFn: skipToken }).data ?? none
}
