import { toProblem } from '@shared/errors'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Dialog } from '../ui/dialog'
import { ProblemView } from '../ui/problem-view'
import { Skeleton } from '../ui/skeleton'
import { toast } from '../ui/toast-store'

interface Props {
  name: string
  version: number
  onRestored: () => void
  onClose: () => void
}

export function RestoreDialog({ name, version, onRestored, onClose }: Props): ReactNode {
  const { data: plan, error } = useRequest('versions.planRestore', { name, version }, { gcTime: 0 })
  const restore = useAction('versions.restore', { inlineError: true })

  function submit(): void {
    if (!plan) return
    restore.mutate(
      { name, version, latest: plan.latest },
      {
        onSuccess({ latest, nextRun }) {
          toast(`Restored version ${version} as version ${latest}. ${nextRun ?? ''}`.trim())
          onClose()
          onRestored()
        },
      },
    )
  }

  return (
    <Dialog
      title={`Restore version ${version}?`}
      description={`${name} goes back to the rows and columns that it had then.`}
      submit={{
        label: 'Restore',
        onSubmit: submit,
        disabled: !plan,
        busy: restore.isPending,
        error: restore.error,
      }}
      onClose={onClose}
    >
      {plan ? (
        <div className="space-y-3">
          <p>
            This adds version {plan.latest + 1} and deletes nothing. To undo it, restore version&nbsp;
            {plan.latest}.
          </p>
          {plan.nextRun && <p className="rounded-lg bg-warning/10 p-3">{plan.nextRun}</p>}
        </div>
      ) : error ? (
        <ProblemView problem={toProblem(error)} />
      ) : (
        <Skeleton className="h-4 w-2/3" />
      )}
    </Dialog>
  )
}
