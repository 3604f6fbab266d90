import type { RowsQuery } from '@shared/contract/dashboards'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { DataGrid } from '../grid/data-grid'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'

export function RowsDialog({
  title,
  query,
  onClose,
}: {
  title: string
  query: RowsQuery
  onClose: () => void
}): ReactNode {
  const rows = useRequest('tiles.rows', query)
  return (
    <Dialog
      widest
      title={`Rows behind ${title}`}
      description={rows.data ? `From ${rows.data.table}` : 'Looking for them…'}
      onClose={onClose}
    >
      <div className="-m-5 h-[64vh]">
        <Loaded query={rows}>
          {({ table, filters }) => (
            <DataGrid dataset={{ kind: 'table', name: table }} initialFilters={filters} />
          )}
        </Loaded>
      </div>
    </Dialog>
  )
}
