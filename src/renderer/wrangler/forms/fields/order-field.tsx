import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { hasFileOrder, withoutTieBreak, withTieBreak } from '../ordering'
import { ColumnField } from './column-field'
import { ItemList } from './item-list'

interface Props {
  columns: Column[]
  value?: string[]
  onChange: (order: string[]) => void
}

export function OrderField({ columns, value = [], onChange }: Props): ReactNode {
  const chosen = withoutTieBreak(value)
  const byFile = hasFileOrder(columns)
  return (
    <div className="flex flex-col gap-1">
      <ItemList
        noun="Ordering column"
        items={chosen.length > 0 ? chosen : ['']}
        create={() => ''}
        onChange={(names) => onChange(withTieBreak(names.length === 1 && !names[0] ? [] : names, columns))}
      >
        {(name, replace, index) => (
          <ColumnField
            label={index === 0 ? 'Order by' : 'Then by'}
            columns={columns}
            none={byFile && chosen.length <= 1 ? 'Order in the files' : undefined}
            value={name}
            onChange={replace}
          />
        )}
      </ItemList>
      {chosen.length > 0 && chosen.length < value.length && (
        <p className="text-xs text-muted">Ties go by file, then by row in the file.</p>
      )}
    </div>
  )
}
