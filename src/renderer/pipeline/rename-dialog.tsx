import type { PipelineSummary } from '@shared/contract/pipelines'
import { pipelineNameSchema } from '@shared/pipeline/names'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { forgetLiveRun } from '../api/cache'
import { useAction } from '../api/use-action'
import { useNavigate } from '../app/navigation'
import { faultIn } from '../save-table/table-options'
import { Dialog } from '../ui/dialog'
import { TextField } from '../ui/text-field'

export function RenameDialog({
  pipeline,
  onClose,
}: {
  pipeline: PipelineSummary
  onClose: () => void
}): ReactNode {
  const client = useQueryClient()
  const navigate = useNavigate()
  const rename = useAction('pipelines.rename', { inlineError: true })
  const [name, setName] = useState(pipeline.name)
  const [title, setTitle] = useState(pipeline.title === pipeline.name ? '' : pipeline.title)
  const fault = name === pipeline.name ? undefined : faultIn(pipelineNameSchema, name)

  function submit(): void {
    // Awaited, as this dialog goes with the old name, perhaps before the answer comes.
    rename.mutateAsync({ pipeline: pipeline.name, name, title }).then(
      () => {
        forgetLiveRun(client, pipeline.name)
        onClose()
        navigate({ screen: 'pipeline', name })
      },
      () => undefined,
    )
  }

  return (
    <Dialog
      title="Rename pipeline"
      description="It keeps its tables and its job history. Nothing is rebuilt."
      submit={{
        label: 'Rename',
        disabled: Boolean(fault),
        busy: rename.isPending,
        error: rename.error,
        onSubmit: submit,
      }}
      onClose={onClose}
    >
      <div className="space-y-4">
        <TextField
          label="Name"
          hint="Names its folder, and the pipeline in commands."
          value={name}
          error={fault}
          onChange={setName}
        />
        <TextField
          label="Title"
          hint="Optional. Shown in place of the name."
          value={title}
          onChange={setTitle}
        />
      </div>
    </Dialog>
  )
}
