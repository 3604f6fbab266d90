import { pipelineNameSchema } from '@shared/pipeline/names'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useNavigate } from '../app/navigation'
import { faultIn } from '../save-table/table-options'
import { Dialog } from '../ui/dialog'
import { TextField } from '../ui/text-field'

export function EmptyPipelineDialog({ onClose }: { onClose: () => void }): ReactNode {
  const navigate = useNavigate()
  const create = useAction('pipelines.create', { inlineError: true })
  const [name, setName] = useState('')
  const fault = faultIn(pipelineNameSchema, name)

  function onSuccess(): void {
    navigate({ screen: 'pipeline', name })
    onClose()
  }

  return (
    <Dialog
      title="New pipeline"
      description="It starts empty. You add its tables next."
      submit={{
        label: 'Create',
        disabled: Boolean(fault),
        busy: create.isPending,
        error: create.error,
        onSubmit: () => create.mutate({ name }, { onSuccess }),
      }}
      onClose={onClose}
    >
      <TextField label="Name" value={name} error={name ? fault : undefined} onChange={setName} />
    </Dialog>
  )
}
