import clsx from 'clsx'
import { type ReactNode, useId } from 'react'

export interface FieldProps {
  label: string
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean
  hint?: string
  className?: string
}

interface Props extends FieldProps {
  children: (control: { id: string; 'aria-describedby'?: string }) => ReactNode
}

/** Ties a label and a hint to a control. */
export function Field({ label, hideLabel, hint, className, children }: Props): ReactNode {
  const id = useId()
  const hintId = hint ? `${id}-hint` : undefined
  return (
    <div className={clsx('relative flex min-w-0 flex-col gap-1', className)}>
      <label htmlFor={id} className={hideLabel ? 'sr-only' : 'text-xs font-medium'}>
        {label}
      </label>
      <div className="relative flex items-center">{children({ id, 'aria-describedby': hintId })}</div>
      {hint && (
        <p id={hintId} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  )
}
