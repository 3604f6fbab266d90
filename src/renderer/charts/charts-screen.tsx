import type { PipelineSummary } from '@shared/contract/pipelines'
import type { SavedChart } from '@shared/contract/saved-charts'
import { toProblem } from '@shared/errors'
import type { UseQueryResult } from '@tanstack/react-query'
import { ChartLine } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { SavedChartCard } from '../chart-builder/saved-chart-card'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { ScreenHeader } from '../ui/screen-header'
import { Section } from '../ui/section'
import { ChartCard } from './chart-card'

export function ChartsScreen(): ReactNode {
  const pipelines = useRequest('pipelines.list', {})
  // Read on each visit, since the files may have been edited by hand.
  const saved = useRequest('savedCharts.list', {}, { staleTime: 0 })
  return (
    <div className="flex h-full min-h-0 flex-1 flex-col">
      <ScreenHeader title="Charts" />
      <Loaded query={pipelines}>
        {(all) => (
          <AllCharts
            saved={saved}
            pipelines={all.filter(({ charts, error }) => charts.length > 0 || error)}
          />
        )}
      </Loaded>
    </div>
  )
}

function AllCharts({
  saved,
  pipelines,
}: {
  saved: UseQueryResult<SavedChart[]>
  pipelines: PipelineSummary[]
}): ReactNode {
  if (pipelines.length === 0 && saved.data?.length === 0) {
    return (
      <EmptyState icon={ChartLine} title="No charts yet">
        Save one from the Chart tab of a table or a query, or add a pipeline.
      </EmptyState>
    )
  }
  return (
    <div className="min-h-0 flex-1 space-y-6 overflow-y-auto p-5">
      {saved.error && <ProblemView problem={toProblem(saved.error)} />}
      {saved.data && saved.data.length > 0 && (
        <Section title="Saved charts">
          <div className="space-y-4">
            {saved.data.map((chart) => (
              <SavedChartCard key={chart.name} chart={chart} />
            ))}
          </div>
        </Section>
      )}
      {pipelines.map(({ name, title, charts, error }) => (
        <Section key={name} title={title}>
          <div className="space-y-4">
            {error && <ProblemView problem={error} />}
            {charts.map((spec, index) => (
              <ChartCard key={`${index} ${JSON.stringify(spec)}`} spec={spec} />
            ))}
          </div>
        </Section>
      ))}
    </div>
  )
}
