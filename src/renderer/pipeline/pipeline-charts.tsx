import type { ChartSpec } from '@shared/chart-spec'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { ChartCard } from '../charts/chart-card'
import { ErrorBoundary } from '../ui/error-boundary'

/** Leaves out the charts of tables that have no rows yet. */
export function PipelineCharts({ charts, compact }: { charts: ChartSpec[]; compact?: boolean }): ReactNode {
  const tables = useRequest('tables.list', {}).data ?? []
  const ready = charts.filter((spec) => tables.some(({ name, rows }) => name === spec.table && rows !== 0))
  if (ready.length === 0) return null
  return (
    <section
      aria-label="Charts"
      className={clsx('grid grid-cols-1 gap-5', compact && ready.length > 1 && 'xl:grid-cols-2')}
    >
      {ready.map((spec) => (
        <ErrorBoundary key={`${spec.table}/${spec.title}`}>
          <ChartCard spec={spec} compact={compact} />
        </ErrorBoundary>
      ))}
    </section>
  )
}
