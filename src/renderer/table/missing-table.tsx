import { Table2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { useNavigate } from '../app/navigation'
import { RouteLink } from '../app/route-link'
import { RunButton } from '../runs/run-button'
import { problemOf } from '../runs/run-facts'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'

/** For a table that is not in the folder: either no run has built it yet, or it was removed. */
export function MissingTable({ name }: { name: string }): ReactNode {
  const navigate = useNavigate()
  return (
    <Loaded query={usePipelines()}>
      {(pipelines) => {
        const owner = pipelines.find(({ tables }) => tables.some((table) => table.name === name))
        if (!owner) {
          return (
            <EmptyState icon={Table2} title="This table is gone">
              It is no longer in the folder, and no pipeline builds it.
            </EmptyState>
          )
        }
        return (
          <EmptyState
            icon={Table2}
            title="Not built yet"
            action={
              <>
                <RunButton label="Run pipeline" pipeline={owner.name} />
                <Button onClick={() => navigate({ screen: 'definition', pipeline: owner.name, table: name })}>
                  Open definition
                </Button>
              </>
            }
          >
            <RouteLink
              to={{ screen: 'pipeline', name: owner.name }}
              className="text-accent underline underline-offset-2"
            >
              {owner.title}
            </RouteLink>{' '}
            builds this table. {problemOf(owner.lastRun) && 'Its last run failed: open it to see why.'}
          </EmptyState>
        )
      }}
    </Loaded>
  )
}
