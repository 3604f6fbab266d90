import { type Column, lineageAmong } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter } from '@shared/contract/grid'
import type { StepPreview } from '@shared/contract/wrangler'
import { toProblem } from '@shared/errors'
import { MARK_COLUMN, readRowMark, type RowMark } from '@shared/wrangler/row-mark'
import type { Recipe } from '@shared/wrangler/step-schema'
import { keepPreviousData } from '@tanstack/react-query'
import { Table2 } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { useRequest } from '../api/use-request'
import { copyCells } from '../grid/copy-cells'
import { usePages } from '../grid/use-pages'
import { VirtualTable, type VirtualTableHandle } from '../grid/virtual-table'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { SummaryHeader } from './summary-header'

const HEADER = { height: 114, minWidth: 172 }
const AFFECTED: Filter = { column: MARK_COLUMN, operator: 'not-null' }

interface Props {
  recipe: Recipe
  /** Of the recipe's last step. Its marked rows are then shown in place of the result. */
  preview: StepPreview | undefined
  onlyAffected: boolean
  showsLineage: boolean
  selected: string | undefined
  onSelect: (column: Column) => void
  onFilter: (column: Column, filters: Filter[]) => void
}

export function WranglerGrid({
  recipe,
  preview,
  onlyAffected,
  showsLineage,
  selected,
  onSelect,
  onFilter,
}: Props): ReactNode {
  const result: Dataset = { kind: 'wrangle', ...recipe }
  const dataset = preview?.dataset ?? result
  const filters = onlyAffected ? [AFFECTED] : []
  const summary = useRequest('grid.summary', { dataset, filters }, { placeholderData: keepPreviousData })
  const all: (Column & { change?: 'added' | 'removed' | null })[] =
    preview?.columns ?? summary.data?.columns ?? []
  const hidden = showsLineage ? [] : lineageAmong(all)
  const columns = all.filter(({ name, change }) => change || !hidden.includes(name))
  const places = columns.map((column) => all.indexOf(column))
  const view = { dataset, filters, sort: [] }
  const pages = usePages(view, all)
  const markOf = (row: number): RowMark => readRowMark(pages.rowAt(row)?.[all.length] ?? null)
  const changeOf = (index: number): 'added' | 'removed' | null => columns[index]?.change ?? null

  // A new column goes last, which is often out of view.
  const table = useRef<VirtualTableHandle>(null)
  const firstChanged = columns.findIndex(({ change }) => change)
  useEffect(() => {
    if (firstChanged >= 0) table.current?.revealColumn(firstChanged)
  }, [firstChanged])

  return (
    <div className="relative isolate min-h-0 flex-1">
      <Loaded query={summary}>
        {({ matchingRows }) =>
          pages.error ? (
            <ProblemView className="m-5" problem={toProblem(pages.error)} />
          ) : (
            <>
              <VirtualTable
                ref={table}
                label="Rows"
                columns={columns}
                rowCount={matchingRows}
                rowAt={(row) => pages.rowAt(row)?.filter((_, index) => places.includes(index))}
                onRowsInView={pages.onRowsInView}
                headerSize={HEADER}
                onHeaderPress={onSelect}
                onCellPress={onSelect}
                onCopy={({ top, bottom, left, right }, withNames) => {
                  const names = columns.slice(left, right + 1).map(({ name }) => name)
                  void copyCells({ ...view, columns: names, offset: top, limit: bottom - top + 1 }, withNames)
                }}
                changeAt={
                  preview &&
                  ((row, column) => {
                    const mark = markOf(row)
                    if (mark.row !== 'kept') return mark.row
                    if (column === undefined) return null
                    return (
                      changeOf(column) ?? (mark.changed.includes(places[column] ?? -1) ? 'changed' : null)
                    )
                  })
                }
                header={(column) => (
                  <SummaryHeader
                    column={column}
                    change={changeOf(columns.indexOf(column))}
                    dataset={result}
                    isStale={!preview && summary.isPlaceholderData}
                    isSelected={column.name === selected}
                    onSelect={() => onSelect(column)}
                    onFilter={(chosen) => onFilter(column, chosen)}
                  />
                )}
              />
              {matchingRows === 0 && (
                <div className="absolute inset-x-0 bottom-4" style={{ top: HEADER.height }}>
                  <EmptyState
                    icon={Table2}
                    title={filters.length > 0 ? 'None of these rows is affected' : 'No rows'}
                  />
                </div>
              )}
            </>
          )
        }
      </Loaded>
    </div>
  )
}
