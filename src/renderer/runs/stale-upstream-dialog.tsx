import { type StaleInput, staleUpstreamMessage } from '@shared/stale-upstream'
import { type ReactNode, useState } from 'react'
import { Dialog } from '../ui/dialog'
import { RadioGroup } from '../ui/radio-group'

interface Props {
  inputs: StaleInput[]
  onRun: (upstream: boolean) => void
  onClose: () => void
}

export function StaleUpstreamDialog({ inputs, onRun, onClose }: Props): ReactNode {
  const [upstream, setUpstream] = useState(true)
  const pipelines = [...new Set(inputs.map(({ pipeline }) => pipeline))].join(', ')
  const choices = [
    { value: true, label: `First run what it needs of ${pipelines}` },
    { value: false, label: 'Read the inputs as they are' },
  ]
  return (
    <Dialog
      title="Update its inputs first?"
      description="This pipeline reads tables that are out of date."
      submit={{ label: 'Run', onSubmit: () => onRun(upstream) }}
      onClose={onClose}
    >
      <div className="mb-4 space-y-1 wrap-anywhere">
        {inputs.map((input) => (
          <p key={input.table}>{staleUpstreamMessage(input)}</p>
        ))}
      </div>
      <RadioGroup legend="Inputs" value={upstream} choices={choices} onChange={setUpstream} />
    </Dialog>
  )
}
