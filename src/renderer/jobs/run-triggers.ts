import type { RunTrigger } from '@shared/contract/runs'

export const runTriggers: Record<RunTrigger, { label: string; account: string }> = {
  manual: { label: 'Manual', account: 'Started from the window' },
  cli: { label: 'Command line', account: 'Started from the command line' },
  continuous: { label: 'Continuous', account: 'Started by new data' },
  schedule: { label: 'Schedule', account: 'Started on schedule' },
  after: { label: 'After another', account: 'Started after another pipeline' },
}
