import type { PipelineSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import { useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { forgetLiveRun } from '../api/cache'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { toast } from '../ui/toast-store'
import { EraseChoice } from './erase-choice'

const FRESH = { gcTime: 0, staleTime: 0 }

export function DeleteDialog({
  pipeline: { name, title },
  onClose,
}: {
  pipeline: PipelineSummary
  onClose: () => void
}): ReactNode {
  const client = useQueryClient()
  const navigate = useNavigate()
  const files = useRequest('pipelines.files', { pipeline: name }, FRESH)
  const stored = useRequest('pipelines.erasable', { pipeline: name }, FRESH)
  const deletion = useAction('pipelines.delete', { inlineError: true })
  const [erase, setErase] = useState(false)
  const tables = erase ? (stored.data?.map((table) => table.name) ?? []) : []
  // The dashboard still works while the tables are kept.
  const keepsTables = !erase && Boolean(stored.data?.length)
  const deleted = (files.data ?? []).filter((file) => !(keepsTables && file.startsWith('dashboards/')))

  function submit(): void {
    // Awaited, as this dialog goes with its pipeline, perhaps before the answer comes.
    deletion.mutateAsync({ pipeline: name, files: deleted, tables }).then(
      () => {
        forgetLiveRun(client, name)
        toast(`Deleted ${title}`)
        navigate({ screen: 'overview' })
      },
      () => undefined,
    )
  }

  return (
    <Dialog
      title={`Delete ${title}?`}
      description="This cannot be undone. Raw files and the job history stay."
      submit={{
        label: tables.length > 0 ? `Delete and erase ${plural(tables.length, 'table')}` : 'Delete pipeline',
        danger: true,
        disabled: !files.isSuccess || !stored.isSuccess,
        busy: deletion.isPending,
        error: deletion.error,
        onSubmit: submit,
      }}
      onClose={onClose}
    >
      <div className="space-y-4">
        <Loaded query={files}>
          {() => (
            <div>
              <p className="text-xs font-medium">Files to delete</p>
              <ul aria-label="Files to delete" className="mt-1 font-mono text-xs wrap-anywhere text-muted">
                {deleted.map((path) => (
                  <li key={path}>{path}</li>
                ))}
              </ul>
            </div>
          )}
        </Loaded>
        <Loaded query={stored}>
          {(all) => <EraseChoice tables={all} erase={erase} onChange={setErase} />}
        </Loaded>
      </div>
    </Dialog>
  )
}
