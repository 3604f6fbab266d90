import type { RunStatus } from '@shared/contract/runs'
import { keepPreviousData } from '@tanstack/react-query'
import { History, ListFilter } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useLiveRuns } from '../api/use-live-runs'
import { useRequest } from '../api/use-request'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { ScreenHeader } from '../ui/screen-header'
import { Select } from '../ui/select'
import { statuses } from '../ui/status'
import { JobItem } from './job-item'

const PAGE = 100
const runStatuses: RunStatus[] = ['running', 'succeeded', 'failed', 'cancelled', 'interrupted']
const statusOptions = runStatuses.map((value) => ({ value, label: statuses[value].label }))

export function JobsScreen(): ReactNode {
  const [pipeline, setPipeline] = useState('')
  const [status, setStatus] = useState<RunStatus | ''>('')
  const [limit, setLimit] = useState(PAGE)
  const live = useLiveRuns()
  const query = useRequest(
    'runs.list',
    { pipeline: pipeline || undefined, status: status || undefined, limit },
    { placeholderData: keepPreviousData },
  )
  // The history may hold runs of pipelines that have since been deleted.
  const titles = new Map([
    ...(query.data ?? []).map((run) => [run.pipeline, run.pipeline] as const),
    ...(useRequest('pipelines.list', {}).data ?? []).map(({ name, title }) => [name, title] as const),
  ])
  const names = [...new Set([...titles.keys(), pipeline])].filter(Boolean).sort()

  function clearFilters(): void {
    setPipeline('')
    setStatus('')
  }

  const empty =
    pipeline || status ? (
      <EmptyState
        icon={ListFilter}
        title="No runs match"
        action={<Button onClick={clearFilters}>Clear filters</Button>}
      />
    ) : (
      <EmptyState icon={History} title="No runs yet">
        Each run of a pipeline is kept here, with its steps, row counts and errors.
      </EmptyState>
    )

  return (
    <>
      <ScreenHeader title="Jobs">
        <Select
          label="Pipeline"
          hideLabel
          className="w-44"
          value={pipeline}
          onChange={setPipeline}
          options={[
            { value: '', label: 'All pipelines' },
            ...names.map((value) => ({ value, label: titles.get(value) ?? value })),
          ]}
        />
        <Select<RunStatus | ''>
          label="Status"
          hideLabel
          className="w-32"
          value={status}
          onChange={setStatus}
          options={[{ value: '', label: 'Any status' }, ...statusOptions]}
        />
      </ScreenHeader>
      <Loaded query={query}>
        {(runs) =>
          runs.length === 0 ? (
            empty
          ) : (
            <div className="screen-body">
              <ul aria-label="Runs" className="card divide-y overflow-hidden">
                {runs.map((run) => {
                  const latest = live.get(run.pipeline)
                  return (
                    <JobItem
                      key={run.id}
                      run={latest?.id === run.id ? latest : run}
                      title={titles.get(run.pipeline) ?? run.pipeline}
                    />
                  )
                })}
              </ul>
              {runs.length >= limit && (
                <Button className="self-center" onClick={() => setLimit(limit + PAGE)}>
                  Show older runs
                </Button>
              )}
            </div>
          )
        }
      </Loaded>
    </>
  )
}
