import clsx from 'clsx'
import { type ReactNode, useId } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'

/** In the sidebar, so that it is in sight on every screen for as long as it is on. */
export function SimulationSwitch(): ReactNode {
  const hint = useId()
  const state = useRequest('demo.simulation', {}).data ?? 'unavailable'
  const simulate = useAction('demo.simulate')
  if (state === 'unavailable') return null
  const isOn = simulate.isPending ? simulate.variables.enabled : state === 'on'
  return (
    <div className="shrink-0 border-t px-4 py-2">
      <button
        type="button"
        role="switch"
        aria-checked={isOn}
        aria-describedby={hint}
        onClick={() => simulate.mutate({ enabled: !isOn })}
        className="flex w-full items-center justify-between rounded font-medium"
      >
        Simulate live data
        <span className={clsx('h-4 w-7 rounded-full p-0.5', isOn ? 'bg-accent' : 'bg-border-strong')}>
          <span
            className={clsx(
              'block size-3 rounded-full bg-raised transition-transform',
              isOn && 'translate-x-3',
            )}
          />
        </span>
      </button>
      <p id={hint} className="text-xs text-muted">
        Generated ticks and readings
      </p>
    </div>
  )
}
