import { type Column, lineageAmong } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import { describeFilter, type Filter } from '@shared/filter'
import { ListFilter, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { FilterPopover } from './filter-popover'

interface Props {
  /** Whose values a text filter lists. */
  dataset: Dataset | undefined
  columns: readonly Column[]
  /** Not offered for a new filter. */
  hidden?: readonly string[]
  filters: Filter[]
  /** For filters with new values, which may be refused. */
  onPropose: (filters: Filter[]) => Promise<void>
  onChange: (filters: Filter[]) => void
  /** Controls for the far end of the bar. */
  children?: ReactNode
}

export function FilterBar({
  dataset,
  columns,
  hidden = lineageAmong(columns),
  filters,
  onPropose,
  onChange,
  children,
}: Props): ReactNode {
  return (
    <div
      role="group"
      aria-label="Filters"
      className="flex shrink-0 flex-wrap items-center gap-1.5 border-b px-2.5 py-1.5"
    >
      <FilterPopover
        rows={dataset && { dataset, filters }}
        columns={columns.filter(({ name }) => !hidden.includes(name))}
        onApply={(filter) => onPropose([...filters, filter])}
        trigger={
          <Button variant="ghost" icon={ListFilter}>
            Add filter
          </Button>
        }
      />
      {filters.map((filter, index) => (
        <span key={index} className="flex items-center rounded-md bg-accent-soft text-xs">
          <FilterPopover
            rows={dataset && { dataset, filters }}
            columns={columns}
            initial={filter}
            onApply={(edited) => onPropose(filters.map((old) => (old === filter ? edited : old)))}
            trigger={
              <button type="button" className="h-6 max-w-96 truncate rounded-md pl-2 font-medium">
                {describeFilter(filter)}
              </button>
            }
          />
          <IconButton
            icon={X}
            label={`Remove filter: ${describeFilter(filter)}`}
            onClick={() => onChange(filters.filter((old) => old !== filter))}
          />
        </span>
      ))}
      {filters.length > 1 && (
        <Button variant="ghost" onClick={() => onChange([])}>
          Clear all
        </Button>
      )}
      <div className="ml-auto flex gap-1.5">{children}</div>
    </div>
  )
}
