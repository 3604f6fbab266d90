import type { Run } from '@shared/contract/runs'
import { type ReactNode, useCallback, useState } from 'react'
import { useLiveRuns } from '../api/use-live-runs'
import { Button } from '../ui/button'
import { JobItem } from './job-item'

interface Props {
  runs: Run[]
  titleOf: (pipeline: string) => string
}

/** While a run is open, newer ones wait, so that what is being read stays where it is. */
export function RunList({ runs, titleOf }: Props): ReactNode {
  const live = useLiveRuns()
  const [open, setOpen] = useState<number[]>([])
  const [held, setHeld] = useState(runs)
  if (open.length === 0 && held !== runs) setHeld(runs)
  const toggle = useCallback(
    (id: number) => setOpen((ids) => (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id])),
    [],
  )

  const newest = held[0]?.id ?? 0
  const shown = new Map([...held, ...runs.filter(({ id }) => id <= newest)].map((run) => [run.id, run]))
  return (
    <section>
      <div className="mb-1 flex h-7 items-center justify-between">
        <h2 className="font-semibold">Runs</h2>
        {runs.some(({ id }) => id > newest) && (
          <Button variant="ghost" onClick={() => setOpen([])}>
            Show newer runs
          </Button>
        )}
      </div>
      <ul aria-label="Runs" className="card divide-y overflow-hidden">
        {[...shown.values()].map((run) => {
          const latest = live.get(run.pipeline)
          return (
            <JobItem
              key={run.id}
              run={run.status === 'running' && latest?.id === run.id ? latest : run}
              title={titleOf(run.pipeline)}
              isOpen={open.includes(run.id)}
              onToggle={toggle}
            />
          )
        })}
      </ul>
    </section>
  )
}
