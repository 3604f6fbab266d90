import { Play, Square } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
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
  return (
    <Button
      variant={isRunning ? 'secondary' : 'primary'}
      icon={isRunning ? Square : Play}
      disabled={disabled && !isRunning}
      className="min-w-22"
      onClick={({ detail: clicks }) => {
        // The second half of a double click would cancel what the first half began.
        if (clicks > 1) return
        if (isRunning) cancel()
        else run(pipeline ? [pipeline] : [])
      }}
    >
      {isRunning ? 'Cancel' : label}
    </Button>
  )
}
