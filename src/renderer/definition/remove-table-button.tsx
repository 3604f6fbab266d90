import { drawsTable } from '@shared/chart-spec'
import { Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { usePipelines } from '../api/use-pipelines'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { EraseChoice } from '../pipeline/erase-choice'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { toast } from '../ui/toast-store'

interface Props {
  pipeline: string
  table: string
}

export function RemoveTableButton(props: Props): ReactNode {
  const [isAsking, setIsAsking] = useState(false)
  return (
    <>
      <Button variant="ghost" icon={Trash2} onClick={() => setIsAsking(true)}>
        Remove table
      </Button>
      {isAsking && <RemoveDialog {...props} onClose={() => setIsAsking(false)} />}
    </>
  )
}

function RemoveDialog({ pipeline, table, onClose }: Props & { onClose: () => void }): ReactNode {
  const navigate = useNavigate()
  const summary = usePipelines().data?.find(({ name }) => name === pipeline)
  const stored = useRequest('pipelines.erasable', { pipeline }, { gcTime: 0, staleTime: 0 })
  const remove = useAction('definition.remove', { inlineError: true })
  const [erase, setErase] = useState(false)
  const readers = summary?.tables.filter(({ inputs }) => inputs.includes(table)).map(({ name }) => name) ?? []
  const charts = summary?.charts.filter((chart) => drawsTable(chart, table)).map(({ title }) => title) ?? []

  function submit(): void {
    // Awaited, as the table's screen may be gone before the answer comes.
    remove.mutateAsync({ pipeline, table, erase }).then(
      () => {
        toast(`Removed ${table}`)
        navigate({ screen: 'pipeline', name: pipeline })
      },
      () => undefined,
    )
  }

  return (
    <Dialog
      title={`Remove ${table} from ${summary?.title ?? pipeline}?`}
      description="Its definition is deleted, and this cannot be undone. Raw files stay."
      submit={{
        label: 'Remove',
        danger: true,
        disabled: readers.length > 0 || !stored.isSuccess,
        busy: remove.isPending,
        error: remove.error,
        onSubmit: submit,
      }}
      onClose={onClose}
    >
      {readers.length > 0 ? (
        <p>It is read by {readers.join(', ')}. Change or remove what reads it first.</p>
      ) : (
        <div className="space-y-3">
          {charts.length > 0 && (
            <p className="text-warning">The charts that draw it go too: {charts.join(', ')}.</p>
          )}
          <Loaded query={stored}>
            {(tables) => (
              <EraseChoice
                tables={tables.filter(({ name }) => name === table)}
                erase={erase}
                onChange={setErase}
              />
            )}
          </Loaded>
        </div>
      )}
    </Dialog>
  )
}
