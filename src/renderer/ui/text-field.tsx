import clsx from 'clsx'
import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { Field, type FieldProps } from './field'

interface Props extends FieldProps, Omit<ComponentProps<'input'>, 'onChange'> {
  icon?: LucideIcon
  onChange: (value: string) => void
}

export function TextField({
  label,
  hideLabel,
  hint,
  error,
  className,
  icon: Icon,
  onChange,
  ...rest
}: Props): ReactNode {
  return (
    <Field {...{ label, hideLabel, hint, error, className }}>
      {(control) => (
        <>
          {Icon && <Icon className="pointer-events-none absolute left-2 text-muted" />}
          <input
            spellCheck={false}
            autoComplete="off"
            className={clsx('control w-full', Icon && 'pl-7')}
            onChange={(event) => onChange(event.target.value)}
            {...control}
            {...rest}
          />
        </>
      )}
    </Field>
  )
}
