import type { Folder } from '@shared/contract/app'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { AddPipelineDialog } from '../add-pipeline/add-pipeline-dialog'
import { useRemembered } from '../api/use-remembered'
import { ChartsScreen } from '../charts/charts-screen'
import { DashboardScreen } from '../dashboards/dashboard-screen'
import { NewDashboardCommand } from '../dashboards/new-dashboard-dialog'
import { DefinitionScreen } from '../definition/definition-screen'
import { Converter } from '../convert/converter'
import { Importer } from '../import/importer'
import { JobsScreen } from '../jobs/jobs-screen'
import { OverviewScreen } from '../overview/overview-screen'
import { Palette } from '../palette/palette'
import { PipelineScreen } from '../pipeline/pipeline-screen'
import { useRunner } from '../runs/use-runner'
import { Sidebar } from '../sidebar/sidebar'
import { SqlScreen } from '../sql/sql-screen'
import { SqlSessionProvider } from '../sql/sql-session'
import { TableScreen } from '../table/table-screen'
import { Button } from '../ui/button'
import { ErrorBoundary } from '../ui/error-boundary'
import { SavedStepsScreen } from '../wrangler/saved-steps-screen'
import { Wrangler } from '../wrangler/wrangler'
import { useCommand } from './commands'
import { type Route, routeKey } from './history'
import { useHistory, useNavigate } from './navigation'

/** The window while a folder is open. */
export function Workspace({ folder }: { folder: Folder }): ReactNode {
  // The SQL tabs and the wrangler start from what is remembered.
  if (useRemembered().isLoading) return null
  return (
    <SqlSessionProvider>
      <Screens folder={folder} />
    </SqlSessionProvider>
  )
}

function Screens({ folder }: { folder: Folder }): ReactNode {
  const { current } = useHistory()
  const navigate = useNavigate()
  const [isAdding, setIsAdding] = useState(false)
  const screen = useRef<HTMLElement>(null)
  const isWrangling = current.screen === 'wrangler' || current.screen === 'steps'

  useCommand('add-pipeline', () => setIsAdding(true))
  useCommand('show-overview', () => navigate({ screen: 'overview' }))
  useCommand('show-charts', () => navigate({ screen: 'charts' }))
  useCommand('show-sql', () => navigate({ screen: 'sql' }))
  useCommand('show-jobs', () => navigate({ screen: 'jobs' }))
  useEffect(() => {
    document.title = `${folder.name} – Tarn`
    return () => {
      document.title = 'Tarn'
    }
  }, [folder.name])

  return (
    <div className="flex h-full">
      <Button
        className="fixed top-2 left-2 z-50 not-focus:-translate-y-12"
        onClick={() => screen.current?.focus()}
      >
        Skip the sidebar
      </Button>
      {/* In a narrow window the wrangler needs the sidebar's room. */}
      <div className={isWrangling ? 'hidden xl:contents' : 'contents'}>
        <Sidebar folder={folder} />
      </div>
      <main
        key={routeKey(current)}
        ref={screen}
        tabIndex={-1}
        data-table={current.screen === 'table' ? current.name : undefined}
        className="flex min-w-0 flex-1 flex-col outline-none"
      >
        <ErrorBoundary>{screenFor(current)}</ErrorBoundary>
      </main>
      <Palette />
      <Importer />
      <Converter />
      <RunCommands />
      <NewDashboardCommand />
      {isAdding && <AddPipelineDialog onClose={() => setIsAdding(false)} />}
    </div>
  )
}

/** A component of its own, so that a run's progress does not redraw the whole workspace. */
function RunCommands(): null {
  const { isRunning, run, cancel } = useRunner()
  useCommand('run-all', () => {
    if (!isRunning) run([])
  })
  useCommand('cancel-run', cancel)
  return null
}

function screenFor(route: Route): ReactNode {
  switch (route.screen) {
    case 'overview':
      return <OverviewScreen />
    case 'charts':
      return <ChartsScreen />
    case 'dashboard':
      return <DashboardScreen name={route.name} />
    case 'sql':
      return <SqlScreen />
    case 'jobs':
      return <JobsScreen />
    case 'pipeline':
      return <PipelineScreen name={route.name} />
    case 'definition':
      return <DefinitionScreen pipeline={route.pipeline} table={route.table} isFeed={route.isFeed} />
    case 'wrangler':
      return <Wrangler from={route.name} pipeline={route.pipeline} />
    case 'steps':
      return <SavedStepsScreen pipeline={route.pipeline} name={route.name} />
    case 'table':
      return <TableScreen name={route.name} tab={route.tab ?? 'data'} />
  }
}
