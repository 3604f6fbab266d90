import type { TriggerStatus } from '@shared/contract/triggers'
import { durationInWords } from '@shared/pipeline/trigger-schema'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { formatDateTime } from '../ui/format'
import { Skeleton } from '../ui/skeleton'
import { TriggerDialog } from './trigger-dialog'
import { triggerLook } from './trigger-look'

/** When a pipeline runs and how that is going, with the switch for all of the folder's triggers. */
export function TriggerBar({ pipeline }: { pipeline: string }): ReactNode {
  const { data, isPending } = useRequest('triggers.list', {})
  const enable = useAction('triggers.enable')
  const [isEditing, setIsEditing] = useState(false)
  const status = data?.pipelines.find((each) => each.pipeline === pipeline)
  if (!data || !status) return isPending && <Skeleton className="h-11 shrink-0" />

  const { icon: Icon, label, tone } = triggerLook(status)
  const note = noteOf(status)
  return (
    <section aria-label="Trigger" className="card flex items-center gap-2.5 px-3.5 py-2">
      <Icon className="shrink-0 text-muted" />
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere">{status.description}</span>
          {status.trigger && <Badge tone={tone}>{label}</Badge>}
          <span className="text-xs text-muted">{limitsOf(status)}</span>
        </p>
        {note && <p className="text-xs text-muted wrap-anywhere">{note}</p>}
      </div>
      {status.trigger && (
        <Button
          title="Applies to every pipeline of this folder"
          onClick={() => enable.mutate({ enabled: !data.enabled })}
        >
          {data.enabled ? 'Turn triggers off' : 'Turn triggers on'}
        </Button>
      )}
      <Button onClick={() => setIsEditing(true)}>{status.trigger ? 'Edit trigger' : 'Add trigger'}</Button>
      {isEditing && (
        <TriggerDialog
          status={status}
          others={data.pipelines.map((each) => each.pipeline).filter((name) => name !== pipeline)}
          onClose={() => setIsEditing(false)}
        />
      )}
    </section>
  )
}

function noteOf({ trigger, state, nextRunAt, problem }: TriggerStatus): string {
  return [
    trigger && state === 'off' && 'Nothing in this folder runs by itself until you turn its triggers on.',
    problem?.message,
    nextRunAt && `Next ${state === 'failing' ? 'attempt' : 'run'}: ${formatDateTime(nextRunAt)}`,
  ]
    .filter(Boolean)
    .join(' ')
}

function limitsOf({ trigger, timeout, retries }: TriggerStatus): string {
  return [
    timeout && `Stops after ${durationInWords(timeout)}`,
    trigger && retries > 0 && `${retries} ${retries === 1 ? 'retry' : 'retries'}`,
  ]
    .filter(Boolean)
    .join(' · ')
}
