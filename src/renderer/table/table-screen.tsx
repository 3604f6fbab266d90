import { unreadableColumnWarnings } from '@shared/columns'
import type { Filter } from '@shared/contract/grid'
import type { TableDetail } from '@shared/contract/tables'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import type { TableTab } from '../app/history'
import { useNavigate } from '../app/navigation'
import { unsavedStore } from '../app/unsaved-store'
import { ChartBuilder } from '../chart-builder/chart-builder'
import { useExploration } from '../chart-builder/use-exploration'
import { DefinitionView } from '../definition/definition-view'
import { DataGrid } from '../grid/data-grid'
import { RevealButton } from '../pipeline/reveal-button'
import { ProfileView } from '../profile/profile-view'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { type Tab, Tabs } from '../ui/tabs'
import { Warnings } from '../ui/warnings'
import { VersionsView } from '../versions/versions-view'
import { FirstRows } from './first-rows'
import { MissingTable } from './missing-table'
import { TableHeader } from './table-header'

export function TableScreen({ name, tab }: { name: string; tab: TableTab }): ReactNode {
  const list = useRequest('tables.list', {})
  const summary = list.data?.find((table) => table.name === name)
  const isReadable = summary?.error === null
  const isText = summary?.format !== 'delta' && summary?.format !== 'parquet'
  const firstRows = useRequest('tables.firstRows', { name }, { enabled: isReadable && isText, gcTime: 0 })
  // Reading the whole table would hold up its first rows.
  const detail = useRequest(
    'tables.detail',
    { name },
    { enabled: isReadable && !(isText && firstRows.isPending) },
  )

  function body(): ReactNode {
    // A draft of the definition outlasts its table, which another program may erase.
    const isShown = (summary?.error === null && detail.isSuccess) || unsavedStore.isHolding()
    if (detail.data && isShown) return <TableTabs table={detail.data} tab={tab} />
    if (!summary) return <MissingTable name={name} />
    if (isReadable && detail.isPending && firstRows.data) return <FirstRows id={firstRows.data} />
    if (summary.error === null) return <Loaded query={detail}>{() => null}</Loaded>
    return (
      <ProblemView
        className="m-5"
        problem={{ message: 'This table cannot be read.', file: summary.path, hint: summary.error }}
      >
        <RevealButton path={summary.path} />
      </ProblemView>
    )
  }

  return (
    <>
      <TableHeader name={name} summary={summary} detail={summary?.error === null ? detail.data : undefined} />
      <Warnings warnings={unreadableColumnWarnings(name, summary?.unreadableColumns)} />
      <Loaded query={list}>{body}</Loaded>
    </>
  )
}

function TableTabs({ table, tab }: { table: TableDetail; tab: TableTab }): ReactNode {
  const { name, rejectedRows } = table
  const navigate = useNavigate()
  const dataset = { kind: 'table', name } as const
  const exploration = useExploration(name)

  function show(chosen: TableTab, filters?: Filter[]): void {
    if (filters) exploration.onFilters(filters)
    navigate({ screen: 'table', name, tab: chosen })
  }

  const tabs: Tab<TableTab>[] = [
    {
      id: 'data',
      label: 'Data',
      content: (
        <DataGrid dataset={dataset} initialFilters={exploration.filters} onFilters={exploration.onFilters} />
      ),
    },
    {
      id: 'profile',
      label: 'Profile',
      content: <ProfileView dataset={dataset} onFilter={(chosen) => show('data', chosen)} />,
    },
    { id: 'chart', label: 'Chart', content: <ChartBuilder dataset={dataset} exploration={exploration} /> },
  ]
  if (table.format === 'delta')
    tabs.push({
      id: 'versions',
      label: 'Versions',
      content: <VersionsView name={name} isOwned={table.pipeline !== null} />,
    })
  tabs.push({ id: 'definition', label: 'Definition', content: <DefinitionView table={table} /> })
  if (rejectedRows > 0) {
    tabs.push({
      id: 'rejected',
      label: 'Rejected rows',
      count: rejectedRows,
      content: <DataGrid dataset={{ kind: 'rejected', table: name }} />,
    })
  }
  return (
    <Tabs
      label="Views of the table"
      tabs={tabs}
      value={tabs.some(({ id }) => id === tab) ? tab : 'data'}
      onChange={show}
    />
  )
}
