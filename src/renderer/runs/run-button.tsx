import { staleUpstream } from '@shared/stale-upstream'
import { Play, Square } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { usePipelines } from '../api/use-pipelines'
import { Button } from '../ui/button'
import { StaleUpstreamDialog } from './stale-upstream-dialog'
import { useRunner } from './use-runner'

interface Props {
  label: string
  /** All of them when left out. */
  pipeline?: string
  disabled?: boolean
}

/** Turns into Cancel during any run, because runs take turns. */
export function RunButton({ label, pipeline, disabled }: Props): ReactNode {
  const { isRunning, run, cancel } = useRunner()
  const [isAsking, setIsAsking] = useState(false)
  const { data: pipelines = [] } = usePipelines()
  const names = pipeline ? [pipeline] : []
  const stale = staleUpstream(pipelines, names)

  function start(upstream: boolean): void {
    setIsAsking(false)
    run(names, { upstream })
  }

  return (
    <>
      <Button
        variant={isRunning ? 'secondary' : 'primary'}
        icon={isRunning ? Square : Play}
        disabled={disabled && !isRunning}
        className="min-w-22"
        onClick={({ detail: clicks }) => {
          // The second half of a double click would cancel what the first half began.
          if (clicks > 1) return
          if (isRunning) cancel()
          else if (stale.length > 0) setIsAsking(true)
          else start(false)
        }}
      >
        {isRunning ? 'Cancel' : label}
      </Button>
      {isAsking && <StaleUpstreamDialog inputs={stale} onRun={start} onClose={() => setIsAsking(false)} />}
    </>
  )
}
