import type { TableSummary } from '@shared/contract/tables'
import { dashboardTitle } from '@shared/dashboard/tile-labels'
import { toProblem } from '@shared/errors'
import { freshnessOf, type Freshness } from '@shared/freshness'
import { FileUp, Info, LayoutGrid, Plus, TriangleAlert, Workflow } from 'lucide-react'
import { memo, type ReactNode } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'
import { sendCommand } from '../app/commands'
import { FreshnessIcon } from '../freshness/freshness-badge'
import { TriggerMark } from '../triggers/trigger-mark'
import { formatShortCount } from '../ui/format'
import { IconButton } from '../ui/icon-button'
import { LayerMark, layerOrder, layers } from '../ui/layer'
import { ProblemView } from '../ui/problem-view'
import { Skeleton } from '../ui/skeleton'
import { Status } from '../ui/status'
import { SidebarGroup } from './sidebar-group'
import { SidebarLink } from './sidebar-link'

/** Every word must occur, in any order, so that "stocks day" finds stocks_day_agg. */
function matches(text: string, search: string): boolean {
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word))
}

export function SidebarLists({ search }: { search: string }): ReactNode {
  const tablesQuery = useRequest('tables.list', {})
  const tables = tablesQuery.data?.filter(({ name }) => matches(name, search))
  const all = usePipelines().data ?? []
  const pipelines = all.filter(({ name, title }) => matches(`${name} ${title}`, search))
  const dashboards =
    useRequest('dashboards.list', {}).data?.filter((entry) =>
      matches(`${entry.name} ${dashboardTitle(entry)}`, search),
    ) ?? []
  const notices = useRequest('tables.notices', {}).data ?? []
  const isSearching = search !== ''

  return (
    <>
      {(!isSearching || pipelines.length > 0) && (
        <SidebarGroup
          title="Pipelines"
          isSearching={isSearching}
          action={
            <>
              <IconButton icon={FileUp} label="Import file" onClick={() => sendCommand('import-file')} />
              <IconButton
                icon={Plus}
                label="Add pipeline"
                className="mr-[3px]"
                onClick={() => sendCommand('add-pipeline')}
              />
            </>
          }
        >
          {pipelines.map(({ name, title, error, lastRun, tables }) => (
            <SidebarLink
              key={name}
              to={{ screen: 'pipeline', name }}
              label={title}
              tooltip={error?.message ?? title}
              icon={<Workflow />}
            >
              <TriggerMark pipeline={name} />
              {error ? (
                <Fault label="Invalid" />
              ) : lastRun?.status === 'succeeded' && tables.some(({ stale }) => stale) ? (
                <FreshnessIcon state="stale" label="Stale" />
              ) : (
                lastRun && <Status status={lastRun.status} iconOnly />
              )}
            </SidebarLink>
          ))}
        </SidebarGroup>
      )}
      {(!isSearching || dashboards.length > 0) && (
        <SidebarGroup
          title="Dashboards"
          isSearching={isSearching}
          action={
            <IconButton
              icon={Plus}
              label="New dashboard"
              className="mr-[3px]"
              onClick={() => sendCommand('new-dashboard')}
            />
          }
        >
          {dashboards.map((entry) => (
            <SidebarLink
              key={entry.name}
              to={{ screen: 'dashboard', name: entry.name }}
              label={dashboardTitle(entry)}
              icon={<LayoutGrid />}
            >
              {'error' in entry.content && <Fault label="Invalid" />}
            </SidebarLink>
          ))}
        </SidebarGroup>
      )}
      {layerOrder.map((layer) => (
        <LayerGroup
          key={layer}
          title={layers[layer].label}
          tables={tables?.filter((table) => table.layer === layer) ?? []}
          isSearching={isSearching}
        />
      ))}
      {tablesQuery.isPending && <Skeleton className="mx-2 h-24" />}
      {tablesQuery.error && <ProblemView problem={toProblem(tablesQuery.error)} />}
      {tables?.length === 0 && !(isSearching && pipelines.length + dashboards.length > 0) && (
        <p className="px-2 text-xs text-muted wrap-anywhere">
          {isSearching ? `Nothing matches “${search}”.` : 'No tables yet. Import a file, or run a pipeline.'}
        </p>
      )}
      {notices.map((notice) => (
        <p key={notice} role="note" className="flex gap-2 px-2 text-xs text-muted wrap-anywhere">
          <Info className="mt-px shrink-0" />
          {notice}
        </p>
      ))}
    </>
  )
}

interface LayerGroupProps {
  title: string
  tables: TableSummary[]
  isSearching: boolean
}

/** Raw files start folded away: the whole group where it has nothing else, or a group within it. */
function LayerGroup({ title, tables, isSearching }: LayerGroupProps): ReactNode {
  // During a run nearly every table is about to change, and the run has its own mark.
  const idle = (usePipelines().data ?? []).filter(({ lastRun }) => lastRun?.status !== 'running')
  if (tables.length === 0) return null
  const isAllRaw = tables.every(({ raw }) => raw)
  const nested = isAllRaw ? [] : tables.filter(({ raw }) => raw)
  const links = tables
    .filter(({ raw }) => isAllRaw || !raw)
    .map((table) => (
      <TableLink
        key={table.name}
        table={table}
        {...(table.pipeline ? freshnessOf(idle, [table.name], [table]) : null)}
      />
    ))
  const rawGroup = (
    <li key="/raw" className="pl-2">
      <LayerGroup title="Raw files" tables={nested} isSearching={isSearching} />
    </li>
  )
  return (
    <SidebarGroup key={String(isAllRaw)} title={title} isSearching={isSearching} startsFolded={isAllRaw}>
      {nested.length > 0 ? [...links, rawGroup] : links}
    </SidebarGroup>
  )
}

/** Memoised: there may be hundreds, and the list is drawn again at each step of a run. */
const TableLink = memo(function TableLink({
  table: { name, layer, path, rows, error },
  state,
  label = '',
  reason,
}: { table: TableSummary } & Partial<Freshness>) {
  return (
    <SidebarLink
      to={{ screen: 'table', name }}
      label={name}
      tooltip={error ? `${name}: ${error}` : (reason ?? `${name} (${path})`)}
      icon={<LayerMark layer={layer} />}
    >
      {state && !error && <FreshnessIcon state={state} label={label} />}
      {error ? <Fault label="Unreadable" /> : rows !== null && formatShortCount(rows)}
    </SidebarLink>
  )
})

function Fault({ label }: { label: string }): ReactNode {
  return <TriangleAlert role="img" aria-label={label} className="text-danger" />
}
