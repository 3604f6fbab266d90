import type { TriggerStatus } from '@shared/contract/triggers'
import { durationSchema, isSchedule, MAX_RETRIES } from '@shared/pipeline/trigger-schema'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { Dialog } from '../ui/dialog'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { SchedulePreview } from './schedule-preview'
import { draftOf, type TriggerDraft, triggerOf } from './trigger-draft'

const kinds: { value: TriggerDraft['kind']; label: string; hint?: string }[] = [
  { value: 'none', label: 'Only when you run it' },
  {
    value: 'continuous',
    label: 'Continuously',
    hint: 'New files, lines and commits are loaded as they arrive.',
  },
  { value: 'every', label: 'At an interval', hint: 'Counted from the start of the last run.' },
  {
    value: 'cron',
    label: 'At set times',
    hint: 'Times missed while Tarn was closed or asleep are made up by one run.',
  },
  { value: 'after', label: 'After another pipeline', hint: 'Each time that one succeeds.' },
]
const retryOptions = Array.from({ length: MAX_RETRIES + 1 }, (_, count) => ({
  value: String(count),
  label: count === 0 ? 'None' : String(count),
}))

interface Props {
  status: TriggerStatus
  /** The pipelines that it could follow. */
  others: string[]
  onClose: () => void
}

export function TriggerDialog({ status, others, onClose }: Props): ReactNode {
  const [draft, setDraft] = useState(() => draftOf(status, others))
  const configure = useAction('triggers.configure', { inlineError: true })
  const bind = <Key extends keyof TriggerDraft>(
    key: Key,
  ): { value: TriggerDraft[Key]; onChange: (value: string) => void } => ({
    value: draft[key],
    onChange(value) {
      setDraft({ ...draft, [key]: value })
      configure.reset()
    },
  })

  const { kind } = draft
  const trigger = triggerOf(draft)
  const timeout = draft.timeout.trim() || null
  const everyError = kind === 'every' ? durationError(draft.every.trim()) : undefined
  const timeoutError = timeout === null ? undefined : durationError(timeout)
  const followable = [...new Set([...others, draft.after])].filter(Boolean)
  const save = (): void =>
    configure.mutate(
      { pipeline: status.pipeline, trigger, timeout, retries: Number(draft.retries) },
      { onSuccess: onClose },
    )

  return (
    <Dialog
      title="Trigger"
      description="Saved in pipeline.yaml. Triggers run while this folder is open, or under tarn watch."
      submit={{
        label: 'Save',
        onSubmit: save,
        disabled: Boolean(everyError ?? timeoutError),
        busy: configure.isPending,
        error: configure.error,
      }}
      onClose={onClose}
    >
      <div className="space-y-3">
        <Select
          label="Run"
          options={kinds.filter(({ value }) => value !== 'after' || followable.length > 0)}
          hint={kinds.find(({ value }) => value === kind)?.hint}
          {...bind('kind')}
        />
        {kind === 'every' && (
          <TextField label="Every" hint="Such as 30s, 15m, 6h or 1d" error={everyError} {...bind('every')} />
        )}
        {kind === 'cron' && (
          <div className="grid grid-cols-2 gap-3">
            <TextField label="Cron expression" hint="minute hour day month weekday" {...bind('cron')} />
            <TextField
              label="Time zone"
              placeholder="This computer’s"
              hint="Such as Europe/Paris"
              {...bind('timezone')}
            />
          </div>
        )}
        {kind === 'after' && (
          <Select
            label="Pipeline"
            options={followable.map((name) => ({ value: name, label: name }))}
            {...bind('after')}
          />
        )}
        {isSchedule(trigger) && !everyError && <SchedulePreview trigger={trigger} />}
        <div className="grid grid-cols-2 gap-3">
          <TextField
            label="Timeout"
            placeholder="None"
            hint="Stops a longer run. Such as 10m"
            error={timeoutError}
            {...bind('timeout')}
          />
          {trigger && (
            <Select
              label="Retries"
              hint="Before a failure is reported"
              options={retryOptions}
              {...bind('retries')}
            />
          )}
        </div>
      </div>
    </Dialog>
  )
}

function durationError(text: string): string | undefined {
  return durationSchema.safeParse(text).error?.issues[0]?.message
}
