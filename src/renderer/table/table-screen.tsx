import type { TableDetail } from '@shared/contract/tables'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import type { TableTab } from '../app/history'
import { useNavigate } from '../app/navigation'
import { DataGrid } from '../grid/data-grid'
import { RevealButton } from '../pipeline/reveal-button'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { type Tab, Tabs } from '../ui/tabs'
import { MissingTable } from './missing-table'
import { TableHeader } from './table-header'

export function TableScreen({ name, tab }: { name: string; tab: TableTab }): ReactNode {
  const list = useRequest('tables.list', {})
  const summary = list.data?.find((table) => table.name === name)
  const detail = useRequest('tables.detail', { name }, { enabled: summary?.error === null })

  function body(): ReactNode {
    if (!summary) return <MissingTable name={name} />
    if (summary.error === null)
      return <Loaded query={detail}>{(table) => <TableTabs table={table} tab={tab} />}</Loaded>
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
      <Loaded query={list}>{body}</Loaded>
    </>
  )
}

function TableTabs({ table: { name, rejectedRows }, tab }: { table: TableDetail; tab: TableTab }): ReactNode {
  const navigate = useNavigate()
  const tabs: Tab<TableTab>[] = [
    { id: 'data', label: 'Data', content: <DataGrid dataset={{ kind: 'table', name }} /> },
  ]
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
      onChange={(chosen) => navigate({ screen: 'table', name, tab: chosen })}
    />
  )
}
