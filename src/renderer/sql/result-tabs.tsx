import type { QueryResult } from '@shared/contract/sql'
import { memo, type ReactNode } from 'react'
import { ChartBuilder } from '../chart-builder/chart-builder'
import { useExploration } from '../chart-builder/use-exploration'
import { DataGrid } from '../grid/data-grid'
import { formatDuration } from '../ui/format'
import { Tabs } from '../ui/tabs'
import { Warnings } from '../ui/warnings'

export type ResultTab = 'rows' | 'chart'

interface Props {
  result: QueryResult
  sql: string
  tab: ResultTab
  onTab: (tab: ResultTab) => void
}

/** Memoized, so that typing in the editor does not redraw the grid or the chart. */
export const ResultTabs = memo(function ResultTabs({ result, sql, tab, onTab }: Props): ReactNode {
  const dataset = { kind: 'query', id: result.id } as const
  const exploration = useExploration(result.id)
  const rows = (
    <div className="flex h-full flex-col">
      <Warnings warnings={result.warnings} />
      <div className="min-h-0 flex-1">
        <DataGrid dataset={dataset} initialFilters={exploration.filters} onFilters={exploration.onFilters} />
      </div>
    </div>
  )
  return (
    <div className="relative flex min-h-0 flex-1 flex-col">
      <span className="absolute top-2.5 right-5 text-xs text-muted tabular-nums">
        Ran in {formatDuration(result.durationMs)}
      </span>
      <Tabs
        label="Views of the result"
        value={tab}
        onChange={onTab}
        tabs={[
          { id: 'rows', label: 'Result', content: rows },
          {
            id: 'chart',
            label: 'Chart',
            content: <ChartBuilder dataset={dataset} sql={sql} exploration={exploration} />,
          },
        ]}
      />
    </div>
  )
})
