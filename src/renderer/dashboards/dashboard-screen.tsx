import { LayoutGrid } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { RevealButton } from '../pipeline/reveal-button'
import { EmptyState } from '../ui/empty-state'
import { Loaded, Loading } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { ScreenHeader } from '../ui/screen-header'
import { DashboardMenu } from './dashboard-menu'
import { DashboardPage } from './dashboard-page'

export function DashboardScreen({ name }: { name: string }): ReactNode {
  const list = useRequest('dashboards.list', {})
  const entry = list.data?.find((other) => other.name === name)
  if (entry && 'dashboard' in entry.content)
    return <DashboardPage entry={entry} saved={entry.content.dashboard} />
  return (
    <>
      <ScreenHeader title={name}>{entry && <DashboardMenu entry={entry} />}</ScreenHeader>
      <Loaded query={list}>
        {() =>
          entry && 'error' in entry.content ? (
            <ProblemView problem={entry.content.error} className="m-5">
              <RevealButton path={entry.file} />
            </ProblemView>
          ) : list.isFetching ? (
            <Loading />
          ) : (
            <EmptyState icon={LayoutGrid} title="This dashboard is gone">
              The folder no longer has dashboards/{name}.yaml.
            </EmptyState>
          )
        }
      </Loaded>
    </>
  )
}
