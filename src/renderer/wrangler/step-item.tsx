import type { StepState } from '@shared/contract/wrangler'
import type { Step } from '@shared/wrangler/step-schema'
import clsx from 'clsx'
import { ArrowDown, ArrowUp, CircleAlert, Pencil, Trash2 } from 'lucide-react'
import { type KeyboardEvent, type ReactNode } from 'react'
import { IconButton } from '../ui/icon-button'
import { operations } from './forms'
import type { Action } from './session'

interface Props {
  step: Step
  index: number
  state: StepState | undefined
  isCurrent: boolean
  isLast: boolean
  dispatch: (action: Action) => void
}

export function StepItem({ step, index, state, isCurrent, isLast, dispatch }: Props): ReactNode {
  const { label, describe } = operations[step.op]
  const summary = describe(step)
  const isOn = step.enabled !== false
  const name = `step ${index + 1}`
  const edit = (): void => dispatch({ type: 'edit', index })
  const remove = (): void => dispatch({ type: 'delete', index })
  const move = (by: number): void => dispatch({ type: 'move', index, to: index + by })

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Delete') remove()
    else if (event.key === 'F2') edit()
    else if (event.altKey && event.key === 'ArrowUp') move(-1)
    else if (event.altKey && event.key === 'ArrowDown') move(1)
    else return
    event.preventDefault()
  }

  return (
    <li
      className={clsx('group/step rounded-md px-2 py-1', isCurrent ? 'bg-accent-soft' : 'hover:bg-hover')}
      onKeyDown={onKeyDown}
    >
      <div className="relative flex items-start gap-2">
        <input
          type="checkbox"
          aria-label={`Use ${name}`}
          title={isOn ? 'Switch off' : 'Switch on'}
          className="mt-1"
          checked={isOn}
          onChange={() => dispatch({ type: 'toggle', index })}
        />
        <button
          type="button"
          aria-current={isCurrent && 'step'}
          title={summary}
          className={clsx(
            'min-w-0 flex-1 rounded-sm text-left',
            (!isOn || state?.status === 'blocked') && 'text-muted',
          )}
          onClick={() => dispatch({ type: 'show', count: index + 1 })}
          onDoubleClick={edit}
        >
          <span
            className={clsx(
              'block truncate font-medium group-focus-within/step:pr-24 group-hover/step:pr-24',
              !isOn && 'line-through',
            )}
          >
            {index + 1}. {label}
          </span>
          <span className="block truncate text-xs text-muted">{summary}</span>
        </button>
        <div className="absolute -top-0.5 -right-1 flex opacity-0 group-focus-within/step:opacity-100 group-hover/step:opacity-100">
          <IconButton icon={Pencil} label={`Edit ${name}`} onClick={edit} />
          <IconButton
            icon={ArrowUp}
            label={`Move ${name} up`}
            disabled={index === 0}
            onClick={() => move(-1)}
          />
          <IconButton
            icon={ArrowDown}
            label={`Move ${name} down`}
            disabled={isLast}
            onClick={() => move(1)}
          />
          <IconButton icon={Trash2} label={`Delete ${name}`} onClick={remove} />
        </div>
      </div>
      {state?.error && (
        <p role="alert" className="mt-0.5 flex gap-2 text-xs wrap-anywhere text-danger">
          <CircleAlert className="mt-px" />
          {state.error.message}
        </p>
      )}
    </li>
  )
}
