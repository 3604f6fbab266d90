import type { TriggerStatus } from '@shared/contract/triggers'
import { isSchedule } from '@shared/pipeline/trigger-schema'
import { CalendarClock, CornerDownRight, Hand, type LucideIcon, Radio } from 'lucide-react'

interface Look {
  icon: LucideIcon
  label: string
  tone: 'neutral' | 'accent' | 'warning' | 'danger'
}

export function triggerLook({ trigger, state }: TriggerStatus): Look {
  const { icon, on } =
    trigger === null
      ? { icon: Hand, on: 'Off' }
      : trigger === 'continuous'
        ? { icon: Radio, on: 'Live' }
        : isSchedule(trigger)
          ? { icon: CalendarClock, on: 'Scheduled' }
          : { icon: CornerDownRight, on: 'Following' }
  const states = {
    off: { label: 'Off', tone: 'neutral' },
    on: { label: on, tone: 'accent' },
    waiting: { label: 'Waiting', tone: 'warning' },
    failing: { label: 'Failing', tone: 'danger' },
  } as const
  return { icon, ...states[state] }
}
