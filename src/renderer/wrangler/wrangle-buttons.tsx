import { ListOrdered, WandSparkles } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { Button } from '../ui/button'

export function WrangleButton({ table }: { table: string }): ReactNode {
  const navigate = useNavigate()
  return (
    <Button
      icon={WandSparkles}
      title="Build a new table from this one"
      onClick={() => navigate({ screen: 'wrangler', name: table })}
    >
      Wrangle
    </Button>
  )
}

/** Shows only for a table that is defined by steps, whether or not it has been built. */
export function EditStepsButton({ table }: { table: string }): ReactNode {
  const owner = useRequest('pipelines.list', {}).data?.find(({ tables }) =>
    tables.some(({ name, source }) => name === table && !source),
  )
  return owner && <IfWrangled pipeline={owner.name} table={table} />
}

function IfWrangled({ pipeline, table }: { pipeline: string; table: string }): ReactNode {
  const navigate = useNavigate()
  const definition = useRequest('definition.read', { pipeline, table }).data
  if (definition?.kind !== 'table' || !definition.spec.steps) return null
  return (
    <Button icon={ListOrdered} onClick={() => navigate({ screen: 'steps', pipeline, name: table })}>
      Edit steps
    </Button>
  )
}
