import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { ScreenHeader } from '../ui/screen-header'
import { PipelineDefinition } from './pipeline-definition'
import { TableEditor } from './table-editor'

/** The editor for a table that has no screen of its own: a new one, or one that is not built yet. */
export function DefinitionScreen({ pipeline, table }: { pipeline: string; table?: string }): ReactNode {
  return (
    <>
      <ScreenHeader
        title={table ?? 'New SQL table'}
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
          <TableEditor pipeline={pipeline} />
        )}
      </div>
    </>
  )
}
