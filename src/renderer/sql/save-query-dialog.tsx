import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { call } from '../api/call'
import { SaveTableDialog } from '../save-table/save-table-dialog'

interface Props {
  sql: string
  columns: Column[]
  onClose: () => void
}

export function SaveQueryDialog({ sql, columns, onClose }: Props): ReactNode {
  return (
    <SaveTableDialog
      columns={columns}
      save={(table) => call('sql.saveAsTable', { ...table, sql })}
      onClose={onClose}
    />
  )
}
