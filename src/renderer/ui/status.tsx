import type { StepStatus } from '@shared/contract/runs'
import clsx from 'clsx'
import {
  Ban,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleMinus,
  CircleX,
  LoaderCircle,
  type LucideIcon,
} from 'lucide-react'
import type { ReactNode } from 'react'

export const statuses: Record<StepStatus, { label: string; icon: LucideIcon; colour: string }> = {
  pending: { label: 'Waiting', icon: CircleDashed, colour: 'text-muted' },
  running: { label: 'Running', icon: LoaderCircle, colour: 'text-accent' },
  succeeded: { label: 'Succeeded', icon: CircleCheck, colour: 'text-success' },
  failed: { label: 'Failed', icon: CircleX, colour: 'text-danger' },
  cancelled: { label: 'Cancelled', icon: Ban, colour: 'text-muted' },
  interrupted: { label: 'Interrupted', icon: CircleAlert, colour: 'text-warning' },
  skipped: { label: 'Skipped', icon: CircleMinus, colour: 'text-muted' },
}

/** Each status has its own shape, so that colour never carries it alone. */
export function Status({ status, iconOnly }: { status: StepStatus; iconOnly?: boolean }): ReactNode {
  const { label, icon: Icon, colour } = statuses[status]
  return (
    <span
      title={iconOnly ? label : undefined}
      className={clsx('relative inline-flex shrink-0 items-center gap-1.5', colour)}
    >
      <Icon className={clsx(status === 'running' && 'animate-spin')} />
      <span className={clsx(iconOnly && 'sr-only')}>{label}</span>
    </span>
  )
}
