import type { Column } from '@shared/columns'
import type { Aggregate, AggregateFunction } from '@shared/wrangler/step-parts'
import type { ReactNode } from 'react'
import { type Accepts, numbers, pickColumn } from '../drafts'
import { defaultOrder } from '../ordering'
import { Choice } from './choice'
import { ColumnField } from './column-field'
import { OrderField } from './order-field'

export const aggregateLabels: Record<AggregateFunction, string> = {
  count: 'Count',
  count_distinct: 'Count distinct',
  sum: 'Sum',
  mean: 'Mean',
  median: 'Median',
  min: 'Minimum',
  max: 'Maximum',
  first: 'First',
  last: 'Last',
}

const accepted: Partial<Record<AggregateFunction, Accepts>> = {
  sum: numbers,
  mean: numbers,
  median: numbers,
}

interface Props {
  columns: Column[]
  value: Aggregate
  onChange: (changes: Partial<Aggregate>) => void
}

export function AggregateFields({ columns, value, onChange }: Props): ReactNode {
  function choose(next: AggregateFunction): void {
    const wanted = value.column ?? pickColumn(columns, null, numbers)
    onChange({
      function: next,
      column: next === 'count' ? value.column : pickColumn(columns, wanted, accepted[next]),
      order_by: next === 'first' || next === 'last' ? (value.order_by ?? defaultOrder(columns)) : undefined,
    })
  }

  return (
    <>
      <div className="grid grid-cols-2 gap-1.5">
        <Choice label="Function" labels={aggregateLabels} value={value.function} onChange={choose} />
        <ColumnField
          label="Of"
          columns={columns}
          accepts={accepted[value.function]}
          none={value.function === 'count' ? 'Rows' : undefined}
          value={value.column ?? ''}
          onChange={(column) => onChange({ column: column || undefined })}
        />
      </div>
      {(value.function === 'first' || value.function === 'last') && (
        <OrderField
          columns={columns}
          value={value.order_by}
          onChange={(order_by) => onChange({ order_by })}
        />
      )}
    </>
  )
}
