import type { PipelineSummary } from '@shared/contract/pipelines'
import { Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useNavigate } from '../app/navigation'
import { LineageGraph } from '../lineage/lineage-graph'
import { RunButton } from '../runs/run-button'
import { RunStatus } from '../runs/run-status'
import { TriggerBar } from '../triggers/trigger-bar'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Loaded, Loading } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { ScreenHeader } from '../ui/screen-header'
import { EmptyPipeline } from './empty-pipeline'
import { FullReloadButton } from './full-reload-button'
import { InputWarnings } from './input-warnings'
import { ParameterForm } from './parameter-form'
import { PipelineCharts } from './pipeline-charts'
import { PipelineMenu } from './pipeline-menu'
import { RevealButton } from './reveal-button'
import { RunProblems } from './run-problems'
import { SourceList } from './source-list'
import { SparkExportButton } from './spark-export-button'
import { TableList } from './table-list'
import { ValueNotes } from './value-notes'
import { TemplateUpdateNotice } from './template-update'

export function PipelineScreen({ name }: { name: string }): ReactNode {
  const query = usePipelines()
  const pipeline = query.data?.find((candidate) => candidate.name === name)
  return (
    <>
      <ScreenHeader title={pipeline?.title ?? name} detail={pipeline && <RunStatus pipeline={pipeline} />}>
        {pipeline && <PipelineMenu pipeline={pipeline} />}
        {pipeline && <SparkExportButton pipeline={pipeline} />}
        {pipeline && <FullReloadButton pipeline={pipeline} />}
        {pipeline && <RunButton label="Run" pipeline={name} disabled={pipeline.error !== null} />}
      </ScreenHeader>
      <Loaded query={query}>
        {() =>
          pipeline ? (
            <Details key={name} pipeline={pipeline} />
          ) : query.isFetching ? (
            <Loading />
          ) : (
            <EmptyState icon={Workflow} title="This pipeline is gone">
              The folder no longer has pipelines/{name}/pipeline.yaml.
            </EmptyState>
          )
        }
      </Loaded>
    </>
  )
}

function Details({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const { name, error, description, charts } = pipeline
  const navigate = useNavigate()
  if (error) {
    const table = /([^/]+)\.sql$/.exec(error.file ?? '')?.[1]
    return (
      <div className="screen-body">
        <p className="text-muted">
          This pipeline cannot run until its definition is corrected. Its tables are unchanged.
        </p>
        <ProblemView problem={error}>
          {table && (
            <Button onClick={() => navigate({ screen: 'definition', pipeline: name, table })}>
              Edit SQL
            </Button>
          )}
          <RevealButton path={error.file ?? `pipelines/${name}`} />
        </ProblemView>
      </div>
    )
  }
  if (pipeline.tables.length === 0) return <EmptyPipeline name={name} />
  const hasFiles = pipeline.tables.some(({ source }) => source?.files)
  return (
    <div className="screen-body">
      {description && <p className="-mb-1 max-w-3xl text-muted">{description}</p>}
      <TriggerBar pipeline={name} />
      <RunProblems pipeline={pipeline} />
      <ValueNotes pipeline={name} tables={pipeline.tables} />
      <InputWarnings pipeline={pipeline} />
      <TemplateUpdateNotice pipeline={name} />
      {!hasFiles && <SourceList pipeline={pipeline} />}
      <LineageGraph pipeline={pipeline} />
      {hasFiles && <SourceList pipeline={pipeline} />}
      <ParameterForm pipeline={pipeline} />
      <TableList pipeline={pipeline} />
      <PipelineCharts charts={charts} />
    </div>
  )
}
