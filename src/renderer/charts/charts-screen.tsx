import type { PipelineSummary } from '@shared/contract/pipelines'
import { ChartLine } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { ScreenHeader } from '../ui/screen-header'
import { Section } from '../ui/section'
import { ChartCard } from './chart-card'

export function ChartsScreen(): ReactNode {
  const pipelines = useRequest('pipelines.list', {})
  return (
    <div className="flex h-full min-h-0 flex-1 flex-col">
      <ScreenHeader title="Charts" />
      <Loaded query={pipelines}>
        {(all) => (
          <PipelineCharts pipelines={all.filter(({ charts, error }) => charts.length > 0 || error)} />
        )}
      </Loaded>
    </div>
  )
}

function PipelineCharts({ pipelines }: { pipelines: PipelineSummary[] }): ReactNode {
  if (pipelines.length === 0) {
    return (
      <EmptyState icon={ChartLine} title="No charts yet">
        Add a pipeline, or list charts in the pipeline.yaml of one that you have.
      </EmptyState>
    )
  }
  return (
    <div className="min-h-0 flex-1 space-y-6 overflow-y-auto p-5">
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
