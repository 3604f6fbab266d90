import type { QueryResult } from '@shared/contract/sql'
import { memo, type ReactNode } from 'react'
import { ChartBuilder } from '../chart-builder/chart-builder'
import { ExportButton } from '../export/export-button'
import { DataGrid } from '../grid/data-grid'
import { formatDuration } from '../ui/format'
import { Tabs } from '../ui/tabs'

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
  return (
    <div className="relative flex min-h-0 flex-1 flex-col">
      <div className="absolute top-1 right-3 flex items-center gap-3">
        <span className="text-xs text-muted tabular-nums">Ran in {formatDuration(result.durationMs)}</span>
        <ExportButton dataset={dataset} name="query" />
      </div>
      <Tabs
        label="Views of the result"
        value={tab}
        onChange={onTab}
        tabs={[
          { id: 'rows', label: 'Result', content: <DataGrid dataset={dataset} /> },
          { id: 'chart', label: 'Chart', content: <ChartBuilder dataset={dataset} sql={sql} /> },
        ]}
      />
    </div>
  )
})
