import { isNumeric, type Column } from '@shared/columns'
import type { Filter, Sort } from '@shared/contract/grid'
import clsx from 'clsx'
import { ArrowDown, ArrowUp, ListFilter } from 'lucide-react'
import type { MouseEvent, ReactNode } from 'react'
import { ColumnTitle } from './column-title'
import { FilterPopover } from './filter-popover'
import type { FilteredRows } from './value-checklist'

interface Props {
  column: Column
  rows: FilteredRows
  sort: Sort | undefined
  filtered: boolean
  onSort: (event: MouseEvent) => void
  onFilter: (filter: Filter) => Promise<void>
}

/** Takes no tab stop: from the keyboard, Enter on the header sorts and the filter bar filters. */
export function ColumnHeader({ column, rows, sort, filtered, onSort, onFilter }: Props): ReactNode {
  const Arrow = sort?.descending ? ArrowDown : ArrowUp
  return (
    <div
      className={clsx(
        'group/header flex h-full hover:bg-hover',
        isNumeric(column.kind) && 'flex-row-reverse',
      )}
    >
      <div className="min-w-0 flex-1 cursor-pointer select-none" onClick={onSort}>
        <ColumnTitle column={column}>{sort && <Arrow className="text-accent" />}</ColumnTitle>
      </div>
      <FilterPopover
        rows={rows}
        columns={[column]}
        onApply={onFilter}
        trigger={
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Filter ${column.name}`}
            className={clsx(
              'px-1.5',
              filtered
                ? 'text-accent'
                : 'text-muted opacity-0 group-hover/header:opacity-100 aria-expanded:opacity-100',
            )}
          >
            <ListFilter />
          </button>
        }
      />
    </div>
  )
}
