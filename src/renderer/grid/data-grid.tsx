import { type Column, lineageAmong } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter, Sort } from '@shared/contract/grid'
import { toProblem } from '@shared/errors'
import { formatCell } from '@shared/number-format'
import { plural } from '@shared/plural'
import { keepPreviousData, useQueryClient } from '@tanstack/react-query'
import { SearchX, Table2 } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'
import { ExportButton } from '../export/export-button'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { formatCount } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { Spinner } from '../ui/spinner'
import { ColumnHeader } from './column-header'
import { ColumnPicker } from './column-picker'
import { copyCells } from './copy-cells'
import { FilterBar } from './filter-bar'
import { FormatPicker } from './format-picker'
import { nextSort } from './next-sort'
import { useNumberFormats } from './use-number-formats'
import { usePages } from './use-pages'
import type { CellRange } from './use-selection'
import { ValueDialog } from './value-dialog'
import { VirtualTable, type VirtualTableHandle } from './virtual-table'

interface Props {
  dataset: Dataset
  initialFilters?: Filter[]
  onFilters?: (filters: Filter[]) => void
}

/** All the rows of a dataset, sorted and filtered in DuckDB. Fills its parent. */
export function DataGrid(props: Props): ReactNode {
  return <DatasetGrid key={JSON.stringify(props.dataset)} {...props} />
}

function DatasetGrid({ dataset, initialFilters = [], onFilters }: Props): ReactNode {
  const client = useQueryClient()
  const table = useRef<VirtualTableHandle>(null)
  const [filters, setFilters] = useState(initialFilters)
  const [chosenHidden, setHidden] = useState<string[]>()
  const [formats, setFormats] = useNumberFormats(dataset)
  const [inspected, setInspected] = useState<{ column: Column; row: number } | null>(null)
  const [wantedSort, setSort] = useState<Sort[]>([])
  const summary = useRequest('grid.summary', { dataset, filters }, { placeholderData: keepPreviousData })
  const columns = summary.data?.columns ?? []
  // A query shows what it asked for.
  const hidden = chosenHidden ?? (dataset.kind === 'query' ? [] : lineageAmong(columns))
  // A run may have removed a column since it was sorted by.
  const sort = wantedSort.filter((key) => columns.some(({ name }) => name === key.column))
  const view = { dataset, filters, sort }
  const pages = usePages(view, columns)
  const isShown = columns.map(({ name }) => !hidden.includes(name))
  const shown = columns.filter((_, index) => isShown[index])

  function copy({ top, bottom, left, right }: CellRange, withNames: boolean): void {
    const names = shown.slice(left, right + 1).map(({ name }) => name)
    void copyCells({ ...view, columns: names, offset: top, limit: bottom - top + 1 }, withNames)
  }

  function closeValue(): void {
    // The dialog holds the focus for as long as it is mounted.
    flushSync(() => setInspected(null))
    table.current?.focus()
  }

  function changeFilters(next: Filter[]): void {
    setFilters(next)
    onFilters?.(next)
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
      <FilterBar
        dataset={dataset}
        columns={columns}
        hidden={hidden}
        filters={filters}
        onPropose={proposeFilters}
        onChange={changeFilters}
      >
        <FormatPicker columns={shown} formats={formats} onChange={setFormats} />
        <ColumnPicker columns={columns} hidden={hidden} onChange={setHidden} />
        <ExportButton dataset={dataset} filters={filters} />
      </FilterBar>
      {inspected && <ValueDialog view={view} {...inspected} onClose={closeValue} />}
      <Loaded query={summary}>
        {({ totalRows, matchingRows }) => (
          <>
            {pages.error && <ProblemView className="m-2.5" problem={toProblem(pages.error)} />}
            <div className="relative isolate min-h-0 flex-1">
              <VirtualTable
                ref={table}
                label="Rows"
                columns={shown}
                rowCount={matchingRows}
                rowAt={(row) => pages.rowAt(row)?.filter((_, index) => isShown[index])}
                textOf={(value, column) => formatCell(value, column, formats.get(column.name))}
                fitLastColumn={dataset.kind === 'rejected'}
                onCopy={copy}
                onCellPress={(column, row) => setInspected({ column, row })}
                onRowsInView={pages.onRowsInView}
                onHeaderPress={sortBy}
                sortOf={(column) => keyOf(column) && (keyOf(column)?.descending ? 'descending' : 'ascending')}
                header={(column) => (
                  <ColumnHeader
                    column={column}
                    rows={view}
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
              {shown.some(({ kind }) => kind === 'timestamp') && (
                <span className="ml-auto">Times are UTC</span>
              )}
            </footer>
          </>
        )}
      </Loaded>
    </div>
  )
}
