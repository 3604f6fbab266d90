import type { PipelineSummary } from '@shared/contract/pipelines'
import type { TableSummary } from '@shared/contract/tables'
import type { ReactNode } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'
import { DashboardCards } from '../dashboards/dashboard-cards'
import { PipelineCharts } from '../pipeline/pipeline-charts'
import { RunButton } from '../runs/run-button'
import { Loaded } from '../ui/loaded'
import { ScreenHeader } from '../ui/screen-header'
import { Section } from '../ui/section'
import { OldVersionsNotice } from '../versions/old-versions-notice'
import { FirstUse } from './first-use'
import { LayerTotals } from './layer-totals'
import { PipelineRow } from './pipeline-row'

export function OverviewScreen(): ReactNode {
  const pipelinesQuery = usePipelines()
  const tablesQuery = useRequest('tables.list', {})
  return (
    <>
      <ScreenHeader title="Overview">
        {Boolean(pipelinesQuery.data?.length) && <RunButton label="Run all" />}
      </ScreenHeader>
      <Loaded query={pipelinesQuery}>
        {(pipelines) => (
          <Loaded query={tablesQuery}>{(tables) => <Summary pipelines={pipelines} tables={tables} />}</Loaded>
        )}
      </Loaded>
    </>
  )
}

function Summary({ pipelines, tables }: { pipelines: PipelineSummary[]; tables: TableSummary[] }): ReactNode {
  const counted = tables.filter(({ raw }) => !raw)
  return (
    <div className="screen-body">
      {(counted.length > 0 || pipelines.length > 0) && <LayerTotals tables={counted} />}
      {pipelines.length > 0 && <OldVersionsNotice />}
      <DashboardCards canAdd={tables.length > 0 || pipelines.length > 0} />
      {pipelines.length === 0 ? (
        <FirstUse hasTables={tables.length > 0} />
      ) : (
        <Section title="Pipelines">
          <ul className="card divide-y">
            {pipelines.map((pipeline) => (
              <PipelineRow key={pipeline.name} pipeline={pipeline} />
            ))}
          </ul>
        </Section>
      )}
      <PipelineCharts charts={pipelines.flatMap(({ charts }) => charts.slice(0, 1))} compact />
    </div>
  )
}
