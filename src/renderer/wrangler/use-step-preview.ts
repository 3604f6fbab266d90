import type { StepPreview } from '@shared/contract/wrangler'
import { type Problem, toProblem } from '@shared/errors'
import { type Recipe, type Step, stepSchema } from '@shared/wrangler/step-schema'
import { skipToken, useQuery } from '@tanstack/react-query'
import { call } from '../api/call'
import { switched } from './session'

const TYPING_PAUSE_MS = 200

export interface Previewed {
  preview: StepPreview
  /** The steps up to and including the previewed one. */
  after: Recipe
}

export interface DraftPreview {
  /** The draft, once it passes the schema. */
  step: Step | undefined
  /** While `isLoading`, that of the draft as it last was, so that the grid does not flicker. */
  shown: Previewed | undefined
  isLoading: boolean
  problem: Problem | null
}

export function useStepPreview(before: Recipe, draft: Step | undefined): DraftPreview {
  const step = stepSchema.safeParse(draft).data
  const input = step && { ...before, step: switched(step, true) }
  const query = useQuery<Previewed>({
    queryKey: ['wrangler.preview', input],
    queryFn: input
      ? async ({ signal }) => {
          // Another keystroke aborts the signal, and the request is then never sent.
          await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS))
          const preview = await call('wrangler.preview', input, signal)
          return { preview, after: { from: input.from, steps: [...input.steps, input.step] } }
        }
      : skipToken,
    placeholderData: (previous) => (input ? previous : undefined),
    // The main process keeps only the latest previews' rows.
    gcTime: 0,
  })
  return {
    step,
    shown: query.error ? undefined : query.data,
    isLoading: query.isFetching,
    problem: query.error && toProblem(query.error),
  }
}
