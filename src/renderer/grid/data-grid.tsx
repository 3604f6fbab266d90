import type { Column } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter, Sort } from '@shared/contract/grid'
import { toProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { keepPreviousData, useQueryClient } from '@tanstack/react-query'
import { SearchX, Table2 } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { formatCount } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { Spinner } from '../ui/spinner'
import { ColumnHeader } from './column-header'
import { FilterBar } from './filter-bar'
import { nextSort } from './next-sort'
import { usePages } from './use-pages'
import { VirtualTable, type VirtualTableHandle } from './virtual-table'

/** All the rows of a dataset, sorted and filtered in DuckDB. Fills its parent. */
export function DataGrid({ dataset }: { dataset: Dataset }): ReactNode {
  return <DatasetGrid key={JSON.stringify(dataset)} dataset={dataset} />
}

function DatasetGrid({ dataset }: { dataset: Dataset }): ReactNode {
  const client = useQueryClient()
  const table = useRef<VirtualTableHandle>(null)
  const [filters, setFilters] = useState<Filter[]>([])
  const [wantedSort, setSort] = useState<Sort[]>([])
  const summary = useRequest('grid.summary', { dataset, filters }, { placeholderData: keepPreviousData })
  const columns = summary.data?.columns ?? []
  // A run may have removed a column since it was sorted by.
  const sort = wantedSort.filter((key) => columns.some(({ name }) => name === key.column))
  const pages = usePages({ dataset, filters, sort }, columns)

  function changeFilters(next: Filter[]): void {
    setFilters(next)
    table.current?.scrollToStart()
  }

  /** Counts first, so that a bad value is refused in its form and the grid stays as it was. */
  async function proposeFilters(next: Filter[]): Promise<void> {
    const input = { dataset, filters: next }
    await client.fetchQuery({
      queryKey: ['grid.summary', input],
      queryFn: ({ signal }) => call('grid.summary', input, signal),
    })
    changeFilters(next)
  }

  function sortBy({ name }: Column, { shiftKey }: { shiftKey: boolean }): void {
    setSort(nextSort(sort, name, shiftKey))
    table.current?.scrollToStart()
  }

  const keyOf = ({ name }: Column): Sort | undefined => sort.find((key) => key.column === name)

  return (
    <div className="flex h-full min-h-0 min-w-0 flex-1 flex-col">
      <FilterBar columns={columns} filters={filters} onPropose={proposeFilters} onChange={changeFilters} />
      <Loaded query={summary}>
        {({ totalRows, matchingRows }) => (
          <>
            {pages.error && <ProblemView className="m-2.5" problem={toProblem(pages.error)} />}
            <div className="relative isolate min-h-0 flex-1">
              <VirtualTable
                ref={table}
                label="Rows"
                columns={columns}
                rowCount={matchingRows}
                rowAt={pages.rowAt}
                onRowsInView={pages.onRowsInView}
                onHeaderPress={sortBy}
                sortOf={(column) => keyOf(column) && (keyOf(column)?.descending ? 'descending' : 'ascending')}
                header={(column) => (
                  <ColumnHeader
                    column={column}
                    sort={keyOf(column)}
                    filtered={filters.some((filter) => filter.column === column.name)}
                    onSort={(event) => sortBy(column, event)}
                    onFilter={(filter) => proposeFilters([...filters, filter])}
                  />
                )}
              />
              {matchingRows === 0 && (
                <div className="absolute inset-x-0 top-12 bottom-4">
                  {totalRows === 0 ? (
                    <EmptyState icon={Table2} title="No rows" />
                  ) : (
                    <EmptyState
                      icon={SearchX}
                      title="No rows match"
                      action={<Button onClick={() => changeFilters([])}>Clear filters</Button>}
                    />
                  )}
                </div>
              )}
            </div>
            <footer className="flex h-7 shrink-0 items-center gap-4 border-t px-5 text-xs text-muted tabular-nums">
              <span role="status">
                {filters.length > 0 && `${formatCount(matchingRows)} of `}
                {plural(totalRows, 'row')}
              </span>
              <span>{plural(columns.length, 'column')}</span>
              {pages.loading && sort.length > 0 && (
                <span className="flex items-center gap-1.5">
                  <Spinner /> Sorting…
                </span>
              )}
              {columns.some(({ kind }) => kind === 'timestamp') && (
                <span className="ml-auto">Times are UTC</span>
              )}
            </footer>
          </>
        )}
      </Loaded>
    </div>
  )
}
