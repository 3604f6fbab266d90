import {
  KEPT_RUNS,
  type RunStatus,
  runStatusSchema,
  type RunTrigger,
  runTriggerSchema,
} from '@shared/contract/runs'
import { keepPreviousData } from '@tanstack/react-query'
import { History, ListFilter, TriangleAlert } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { formatCount } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { ScreenHeader } from '../ui/screen-header'
import { Select } from '../ui/select'
import { statuses } from '../ui/status'
import { RunGroups } from './run-groups'
import { RunList } from './run-list'
import { RunTrends } from './run-trends'
import { runTriggers } from './run-triggers'

const PAGE = 100
const statusOptions = runStatusSchema.options.map((value) => ({ value, label: statuses[value].label }))
const triggerOptions = runTriggerSchema.options.map((value) => ({ value, label: runTriggers[value].label }))

interface Filter {
  pipeline?: string
  trigger?: RunTrigger
  status?: RunStatus
}

export function JobsScreen(): ReactNode {
  const [filter, setFilter] = useState<Filter>({})
  const [limit, setLimit] = useState(PAGE)
  const { pipeline, trigger, status } = filter
  const fold = !trigger
  const query = useRequest('runs.list', { ...filter, fold, limit }, { placeholderData: keepPreviousData })
  // The notices tell of the damage that reading the list has met.
  const notices = useRequest('runs.notices', {}, { enabled: query.isSuccess }).data ?? []
  const allGroups = useRequest('runs.groups', {}).data ?? []
  const groups = allGroups.filter((group) => fold && (!pipeline || group.pipeline === pipeline))
  // The history may hold runs of pipelines that have since been deleted.
  const titles = new Map([
    ...[...(query.data ?? []), ...allGroups].map((run) => [run.pipeline, run.pipeline] as const),
    ...(useRequest('pipelines.list', {}).data ?? []).map(({ name, title }) => [name, title] as const),
  ])
  const titleOf = (name: string): string => titles.get(name) ?? name
  const names = [...new Set([...titles.keys(), pipeline ?? ''])].filter(Boolean).sort()

  const empty =
    pipeline || trigger || status ? (
      <EmptyState
        icon={ListFilter}
        title="No runs match"
        action={<Button onClick={() => setFilter({})}>Clear filters</Button>}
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
          value={pipeline ?? ''}
          onChange={(value) => setFilter({ ...filter, pipeline: value || undefined })}
          options={[
            { value: '', label: 'All pipelines' },
            ...names.map((value) => ({ value, label: titleOf(value) })),
          ]}
        />
        <Select<RunTrigger | ''>
          label="Trigger"
          hideLabel
          className="w-36"
          value={trigger ?? ''}
          onChange={(value) => setFilter({ ...filter, trigger: value || undefined })}
          options={[{ value: '', label: 'Any trigger' }, ...triggerOptions]}
        />
        <Select<RunStatus | ''>
          label="Status"
          hideLabel
          className="w-32"
          value={status ?? ''}
          onChange={(value) => setFilter({ ...filter, status: value || undefined })}
          options={[{ value: '', label: 'Any status' }, ...statusOptions]}
        />
      </ScreenHeader>
      {notices.map((notice) => (
        <p key={notice} role="note" className="flex gap-2.5 border-b bg-warning/10 px-5 py-2.5 wrap-anywhere">
          <TriangleAlert className="mt-[3px] shrink-0 text-warning" />
          {notice}
        </p>
      ))}
      <Loaded query={query}>
        {(runs) =>
          runs.length === 0 && groups.length === 0 ? (
            empty
          ) : (
            <div className="screen-body">
              <RunGroups
                groups={groups}
                titleOf={titleOf}
                onOpen={(group) => setFilter({ status, pipeline: group.pipeline, trigger: group.trigger })}
              />
              <RunTrends runs={runs} titleOf={titleOf} />
              {runs.length > 0 && <RunList key={JSON.stringify(filter)} runs={runs} titleOf={titleOf} />}
              {runs.length >= limit && (
                <Button className="self-center" onClick={() => setLimit(limit + PAGE)}>
                  Show older runs
                </Button>
              )}
              <p className="text-xs text-muted">
                {groups.length > 0 && 'Open a row of automatic runs to list them all. '}
                The newest {formatCount(KEPT_RUNS)} runs of each pipeline, trigger and status are kept.
              </p>
            </div>
          )
        }
      </Loaded>
    </>
  )
}
