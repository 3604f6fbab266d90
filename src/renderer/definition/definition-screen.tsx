import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { ScreenHeader } from '../ui/screen-header'
import { PipelineDefinition } from './pipeline-definition'
import { TableEditor } from './table-editor'

interface Props {
  pipeline: string
  table?: string
  isFeed?: boolean
}

/** The editor for a table that has no screen of its own: a new one, or one that is not built yet. */
export function DefinitionScreen({ pipeline, table, isFeed }: Props): ReactNode {
  return (
    <>
      <ScreenHeader
        title={table ?? (isFeed ? 'New table from a change feed' : 'New SQL table')}
        detail={
          <RouteLink to={{ screen: 'pipeline', name: pipeline }} className="hover:underline">
            in {pipeline}
          </RouteLink>
        }
      />
      <div className="min-h-0 flex-1 space-y-6 overflow-y-auto p-5">
        {table ? (
          <PipelineDefinition pipeline={pipeline} table={table} />
        ) : (
          <TableEditor pipeline={pipeline} isFeed={isFeed} />
        )}
      </div>
    </>
  )
}
