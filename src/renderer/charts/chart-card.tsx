import { levelsOf, type ChartSpec } from '@shared/chart-spec'
import type { ChartRows } from '@shared/contract/charts'
import { valueLabel } from '@shared/value-label'
import clsx from 'clsx'
import { ChartLine, Table2 } from 'lucide-react'
import { useRef, useState, type ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { SaveImageButton } from '../chart-image/save-image-button'
import { FreshnessBadge } from '../freshness/freshness-badge'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { ErrorBoundary } from '../ui/error-boundary'
import { IconButton } from '../ui/icon-button'
import { Loaded } from '../ui/loaded'
import { Chart } from './chart'
import { ChartCaption } from './chart-caption'
import { Picker, ViewControls } from './chart-controls'
import { useChart, type ChartAnswer, type ChartView } from './use-chart'
import { ValuesTable } from './values-table'
import { fit, zoomLimits } from './zoom'

interface Props {
  spec: ChartSpec
  /** Shorter, and without the zoom. */
  compact?: boolean
  /** Read in place of the spec's table. */
  rows?: ChartRows
  /** Whether a missing table is one that a run will build, rather than a fault. */
  awaitsPipeline?: boolean
  actions?: ReactNode
}

/** A chart with its controls, which fetches its own data and keeps its zoom when the tables change. */
export function ChartCard({ spec, compact = false, rows, awaitsPipeline = true, actions }: Props): ReactNode {
  const card = useRef<HTMLElement>(null)
  const [view, setView] = useState<ChartView>({})
  const [asTable, setAsTable] = useState(false)
  const tables = useRequest('tables.list', {})
  const unbuilt = (awaitsPipeline ? levelsOf(spec) : []).find(({ table }) =>
    tables.data?.every(({ name }) => name.toLowerCase() !== table.toLowerCase()),
  )
  const chart = useChart({ spec, rows, ...view }, !tables.isPending && !unbuilt)
  const data = unbuilt ? undefined : chart.data?.data

  function draw(answer: ChartAnswer): ReactNode {
    if (answer.data.points.length === 0) {
      return answer.range ? (
        <EmptyState
          icon={ChartLine}
          title="No values in this range"
          action={<Button onClick={() => setView({ ...view, range: undefined })}>Show everything</Button>}
        />
      ) : spec.filters?.length ? (
        <EmptyState icon={ChartLine} title="No rows match">
          Nothing in {answer.data.table} passes the filters.
        </EmptyState>
      ) : (
        <EmptyState icon={ChartLine} title="Nothing to chart yet">
          {answer.data.table} has no rows to draw.
        </EmptyState>
      )
    }
    if (asTable) {
      return (
        <div className="flex h-full flex-col gap-2">
          <ValuesTable spec={spec} data={answer.data} />
          <ChartCaption spec={spec} data={answer.data} />
        </div>
      )
    }
    const limits = compact ? null : zoomLimits(spec, answer.data)
    return (
      <Chart
        spec={spec}
        {...answer}
        onBrush={limits ? (range) => setView({ ...view, range: fit(range, limits) }) : undefined}
      />
    )
  }

  return (
    <figure
      ref={card}
      aria-label={spec.title}
      aria-busy={chart.isFetching}
      className="card flex min-w-0 flex-col gap-2.5 p-4 pt-3"
    >
      <div className="flex min-h-7 flex-wrap items-center gap-2">
        <h3 className="truncate font-semibold">{spec.title}</h3>
        {data && <FreshnessBadge tables={data.tables} />}
        {data && <Picker spec={spec} data={data} view={view} onChange={setView} />}
        <div className="ml-auto flex flex-wrap items-center gap-2">
          {data && (
            <>
              {!compact && <ViewControls spec={spec} data={data} view={view} onChange={setView} />}
              <IconButton
                icon={asTable ? ChartLine : Table2}
                label={asTable ? 'Show as chart' : 'Show as table'}
                onClick={() => setAsTable(!asTable)}
              />
              <SaveImageButton
                card={card}
                title={spec.picker ? `${spec.title}: ${valueLabel(data.pick)}` : spec.title}
                disabled={asTable || data.points.length === 0}
              />
            </>
          )}
          {actions}
        </div>
      </div>
      {spec.description && !compact && <p className="-mt-1.5 text-muted">{spec.description}</p>}
      <div
        className={clsx('relative', compact ? 'h-[clamp(15rem,41vh,24rem)]' : 'h-[clamp(20rem,52vh,32rem)]')}
      >
        <ErrorBoundary>
          {unbuilt ? (
            <EmptyState icon={ChartLine} title="Not built yet">
              Run the pipeline to build {unbuilt.table}.
            </EmptyState>
          ) : (
            <Loaded query={chart}>{draw}</Loaded>
          )}
        </ErrorBoundary>
      </div>
    </figure>
  )
}
