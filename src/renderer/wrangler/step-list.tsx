import type { StepState } from '@shared/contract/wrangler'
import clsx from 'clsx'
import { Table2 } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Badge } from '../ui/badge'
import type { Action, Session } from './session'
import { StepItem } from './step-item'

interface Props {
  from: string
  session: Session
  states: StepState[] | undefined
  dispatch: (action: Action) => void
}

export function StepList({ from, session: { entries, shown, draft }, states, dispatch }: Props): ReactNode {
  const current = draft && !draft.isNew ? draft.index + 1 : shown
  const list = useRef<HTMLDivElement>(null)
  const isCompact = draft !== null
  useEffect(() => {
    list.current?.querySelector('[aria-current=step]')?.closest('li')?.scrollIntoView({ block: 'nearest' })
  }, [current, isCompact])

  return (
    <div
      className={clsx('flex min-w-0 shrink-0 flex-col border-t bg-sunken', isCompact ? 'h-21' : 'h-[46%]')}
    >
      <h2 className="flex h-8 shrink-0 items-center gap-2 px-3.5 text-xs font-medium">
        Steps {entries.length > 0 && <Badge>{entries.length}</Badge>}
      </h2>
      <div ref={list} className="relative min-h-0 flex-1 overflow-y-auto px-1.5 pb-1.5">
        {/* Acting on another step would drop what has been typed into the form. */}
        <fieldset aria-label="Steps" disabled={draft?.isTouched} className="min-w-0">
          <button
            type="button"
            aria-current={current === 0 && 'step'}
            className="flex h-7 w-full items-center gap-2 rounded-md px-2 enabled:hover:bg-hover aria-[current=step]:bg-accent-soft"
            onClick={() => dispatch({ type: 'show', count: 0 })}
          >
            <Table2 className="text-muted" />
            <span className="truncate">Start from {from}</span>
          </button>
          <ol>
            {entries.map(({ id, step }, index) => (
              <StepItem
                key={id}
                {...{ step, index, dispatch }}
                state={states?.[index]}
                isCurrent={current === index + 1}
                isLast={index === entries.length - 1}
              />
            ))}
          </ol>
        </fieldset>
        {entries.length === 0 && !draft && (
          <p className="px-4 py-6 text-center text-balance text-muted">
            Select a column, then choose an operation above. The table itself is never changed.
          </p>
        )}
      </div>
    </div>
  )
}
