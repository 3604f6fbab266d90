import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { triggerLook } from './trigger-look'

const colours = {
  neutral: 'text-muted',
  accent: 'text-accent',
  warning: 'text-warning',
  danger: 'text-danger',
}

/** Marks a pipeline whose trigger is on. */
export function TriggerMark({ pipeline }: { pipeline: string }): ReactNode {
  const status = useRequest('triggers.list', {}).data?.pipelines.find((each) => each.pipeline === pipeline)
  if (!status || status.state === 'off') return null
  const { icon: Icon, label, tone } = triggerLook(status)
  return (
    <span title={`${label}: ${status.description}`} className={colours[tone]}>
      <Icon role="img" aria-label={label} />
    </span>
  )
}
