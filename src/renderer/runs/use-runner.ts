import type { RequestInput } from '@shared/contract'
import { useIsMutating } from '@tanstack/react-query'
import { useAction } from '../api/use-action'
import { useLiveRuns } from '../api/use-live-runs'
import { toast, toastError } from '../ui/toast-store'
import { outcomeOf } from './run-facts'

interface Runner {
  isRunning: boolean
  /** No names means all. */
  run: (pipelines: string[], options?: Omit<RequestInput<'runs.start'>, 'pipelines'>) => void
  cancel: () => void
}

export function useRunner(): Runner {
  const start = useAction('runs.start', { inlineError: true })
  const cancel = useAction('runs.cancel')
  const isAwaited = useIsMutating({ mutationKey: ['runs.start'] }) > 0
  const live = useLiveRuns()

  return {
    // A stream's batches would turn Run into Cancel and back every second.
    isRunning:
      isAwaited ||
      [...live.values()].some(({ status, trigger }) => status === 'running' && trigger !== 'continuous'),
    // The promise outlives this component, so the outcome is told on whichever screen is showing by then.
    run: (pipelines, options) =>
      void start.mutateAsync({ pipelines, ...options }).then((runs) => {
        const outcome = outcomeOf(runs)
        if (outcome) toast(outcome)
      }, toastError),
    cancel: () => cancel.mutate({}),
  }
}
