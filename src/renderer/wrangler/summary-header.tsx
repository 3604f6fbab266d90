import type { Column } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter } from '@shared/contract/grid'
import { describeType, typeName } from '@shared/type-names'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { ColumnSummary } from '../profile/column-summary'
import { Skeleton } from '../ui/skeleton'

interface Props {
  column: Column
  change: 'added' | 'removed' | null
  /** The rows to summarise. */
  dataset: Dataset
  /** Whether the column may be left over from the rows shown before. */
  isStale: boolean
  isSelected: boolean
  onSelect: () => void
  onFilter: (filters: Filter[]) => void
}

export function SummaryHeader({
  column,
  change,
  dataset,
  isStale,
  isSelected,
  onSelect,
  onFilter,
}: Props): ReactNode {
  const { name, type } = column
  const isRemoved = change === 'removed'
  const { data, error } = useRequest(
    'profile.column',
    { dataset, column: name },
    { enabled: !isRemoved && !isStale },
  )

  function summary(): ReactNode {
    if (isRemoved) return <p className="m-auto text-xs text-danger">Will be removed</p>
    if (error)
      return (
        <p title={error.message} className="m-auto text-xs text-muted">
          No summary
        </p>
      )
    if (!data) return <Skeleton className="flex-1" />
    return <ColumnSummary compact column={name} profile={data} onFilter={onFilter} />
  }

  return (
    <div
      className={clsx(
        'flex h-full cursor-pointer flex-col gap-0.5 overflow-hidden border-t-2 px-2.5 py-1',
        isSelected ? 'border-accent bg-raised' : 'border-transparent',
      )}
      // Before a click on a bar is handled, so that the bar's filter stands.
      onClickCapture={onSelect}
    >
      <div title={`${name}: ${describeType(type)}`} className="flex items-baseline gap-1.5">
        {change && (
          <span
            aria-label={change}
            className={clsx('font-mono font-bold', isRemoved ? 'text-danger' : 'text-success')}
          >
            {isRemoved ? '−' : '+'}
          </span>
        )}
        <span
          className={clsx('truncate font-medium', isRemoved && 'line-through', isSelected && 'text-accent')}
        >
          {name}
        </span>
        <span className="ml-auto shrink-[100] truncate text-[11px] text-muted lowercase">
          {typeName(type)}
        </span>
      </div>
      {summary()}
    </div>
  )
}
