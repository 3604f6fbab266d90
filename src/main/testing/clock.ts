import { onTestFinished, vi } from 'vitest'
import type { Clock } from '../pipelines/triggers/clock'

/** A clock that moves only when told to. `Date` follows it, so that the history agrees. */
export function testClock(start: string) {
  const alarms = new Set<{ at: number; ring: () => void }>()
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(start) })
  onTestFinished(() => void vi.useRealTimers())

  const clock: Clock = {
    now: () => Date.now(),
    setAlarm(delayMs, ring) {
      const alarm = { at: Date.now() + delayMs, ring }
      alarms.add(alarm)
      return () => void alarms.delete(alarm)
    },
  }

  function advance(ms: number) {
    vi.setSystemTime(Date.now() + ms)
    for (const alarm of [...alarms]) if (alarm.at <= Date.now() && alarms.delete(alarm)) alarm.ring()
  }
  return { clock, advance, nextAlarmInMs: () => Math.min(...[...alarms].map(({ at }) => at - Date.now())) }
}
