import type { TileData } from '@shared/contract/dashboards'
import type { Tile } from '@shared/dashboard/dashboard-schema'
import { toProblem } from '@shared/errors'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { RouteLink } from '../app/route-link'
import { TileMessage } from '../tiles/tile-frame'
import { ErrorBoundary } from '../ui/error-boundary'
import { ProblemView } from '../ui/problem-view'
import { Skeleton } from '../ui/skeleton'
import type { TileAnswer } from './use-tile-data'

/** The loading, missing and failed states of a tile. Figures of earlier filters fade if the new ones are slow. */
export function TileContent({
  answer: { result, missing },
  children,
}: {
  answer: TileAnswer
  children: (tile: Tile, data: TileData) => ReactNode
}): ReactNode {
  if (missing) return <MissingTable name={missing} />
  if (result.isError)
    return <ProblemView problem={toProblem(result.error)} className="max-h-full overflow-auto text-xs" />
  if (!result.data) return <Skeleton className="h-full" />
  return (
    <div className={clsx('h-full', result.isPlaceholderData && 'opacity-40 transition-opacity delay-300')}>
      <ErrorBoundary>{children(result.data.tile, result.data.data)}</ErrorBoundary>
    </div>
  )
}

function MissingTable({ name }: { name: string }): ReactNode {
  const builder = useRequest('pipelines.list', {}).data?.find(({ tables }) =>
    tables.some((table) => table.name === name),
  )
  if (!builder) return <TileMessage>This folder has no table named {name}.</TileMessage>
  return (
    <TileMessage>
      Not built yet
      <RouteLink
        to={{ screen: 'pipeline', name: builder.name }}
        className="text-xs text-accent hover:underline"
      >
        Open {builder.title} to run it
      </RouteLink>
    </TileMessage>
  )
}
