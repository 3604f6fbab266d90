import clsx from 'clsx'
import { type ReactNode, useId } from 'react'

export interface FieldProps {
  label: string
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean
  hint?: string
  /** Takes the place of the hint. */
  error?: string
  className?: string
}

interface Props extends FieldProps {
  children: (control: { id: string; 'aria-describedby'?: string; 'aria-invalid': boolean }) => ReactNode
}

/** Ties a label and a hint to a control. */
export function Field({ label, hideLabel, hint, error, className, children }: Props): ReactNode {
  const id = useId()
  const note = error ?? hint
  const hintId = note ? `${id}-hint` : undefined
  return (
    <div className={clsx('relative flex min-w-0 flex-col gap-1', className)}>
      <label htmlFor={id} className={hideLabel ? 'sr-only' : 'text-xs font-medium'}>
        {label}
      </label>
      <div className="relative flex items-center">
        {children({ id, 'aria-describedby': hintId, 'aria-invalid': Boolean(error) })}
      </div>
      {note && (
        <p
          id={hintId}
          role={error && 'alert'}
          className={clsx('text-xs', error ? 'text-danger' : 'text-muted')}
        >
          {note}
        </p>
      )}
    </div>
  )
}
