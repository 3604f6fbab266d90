import type { PipelineSummary } from '@shared/contract/pipelines'
import type { Run } from '@shared/contract/runs'
import type { UseQueryResult } from '@tanstack/react-query'
import { useCallback } from 'react'
import { isFleeting } from './fleeting-run'
import { useLiveRuns } from './use-live-runs'
import { useRequest } from './use-request'

/** The pipelines, each with its last run as it stands this instant. */
export function usePipelines(): UseQueryResult<PipelineSummary[]> {
  const live = useLiveRuns()
  const select = useCallback(
    (pipelines: PipelineSummary[]) =>
      pipelines.map((pipeline) => ({
        ...pipeline,
        lastRun: later(pipeline.lastRun, live.get(pipeline.name)),
      })),
    [live],
  )
  return useRequest('pipelines.list', {}, { select })
}

function later(listed: Run | null, live: Run | undefined): Run | null {
  if (!live || !listed) return live ?? listed
  if (live.id === listed.id) return listed.status === 'running' ? live : listed
  // By time, since a new history counts its ids from 1 again.
  return live.startedAt > listed.startedAt || isFleeting(listed) ? live : listed
}
