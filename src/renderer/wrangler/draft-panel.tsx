import type { Column } from '@shared/columns'
import type { Recipe } from '@shared/wrangler/step-schema'
import { Check } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { operations, StepForm } from './forms'
import type { Action, Draft } from './session'
import type { DraftPreview } from './use-step-preview'

interface Props {
  draft: Draft
  /** The table and the steps before the draft, and the columns that they give. */
  before: Recipe
  columns: Column[]
  preview: DraftPreview
  dispatch: (action: Action) => void
}

/** The form of the step that is being added or edited. */
export function DraftPanel({ draft, before, columns, preview, dispatch }: Props): ReactNode {
  const { label, description } = operations[draft.step.op]
  const { step, problem, isLoading } = preview
  const form = useRef<HTMLFormElement>(null)
  useEffect(() => {
    if (!form.current?.contains(document.activeElement)) form.current?.focus()
  }, [])

  return (
    <form
      ref={form}
      tabIndex={-1}
      aria-label={label}
      className="flex min-h-0 flex-1 flex-col outline-none"
      onSubmit={(event) => {
        event.preventDefault()
        if (step && !problem) dispatch({ type: 'apply', step })
      }}
      onKeyDown={(event) => {
        if (event.key === 'Escape' && !draft.isTouched) dispatch({ type: 'cancel' })
      }}
    >
      <div className="relative min-h-0 flex-1 space-y-3 overflow-y-auto p-3">
        <header>
          <h2 className="font-semibold">{draft.isNew ? label : `Step ${draft.index + 1}: ${label}`}</h2>
          <p className="text-xs text-muted">{description}</p>
        </header>
        <StepForm
          step={draft.step}
          columns={columns}
          context={before}
          onChange={(changed) => dispatch({ type: 'change', step: changed })}
        />
      </div>
      {problem && (
        <ProblemView problem={problem} className="mx-3 mb-2 max-h-32 shrink-0 overflow-y-auto text-xs" />
      )}
      <footer className="flex items-center gap-2 border-t px-3 py-2">
        <p className="flex-1 text-xs text-muted">{!step && 'Fill in to preview.'}</p>
        <Button onClick={() => dispatch({ type: 'cancel' })}>Cancel</Button>
        <Button
          type="submit"
          variant="primary"
          icon={Check}
          disabled={!step || (!isLoading && problem !== null)}
        >
          {draft.isNew ? 'Apply' : 'Update'}
        </Button>
      </footer>
    </form>
  )
}
