import clsx from 'clsx'
import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { Spinner } from './spinner'

const variants = {
  primary: 'bg-accent text-on-accent enabled:hover:brightness-110',
  danger: 'bg-danger text-on-accent enabled:hover:brightness-110',
  secondary: 'border border-border-strong bg-raised enabled:hover:bg-sunken',
  ghost: 'text-muted enabled:hover:bg-hover enabled:hover:text-text',
}

interface Props extends ComponentProps<'button'> {
  variant?: keyof typeof variants
  icon?: LucideIcon
  /** Shows a spinner and takes no clicks. */
  busy?: boolean
}

export function Button({
  variant = 'secondary',
  icon: Icon,
  busy,
  disabled,
  className,
  children,
  ...rest
}: Props): ReactNode {
  return (
    <button
      type="button"
      disabled={disabled || busy}
      className={clsx(
        'inline-flex h-7 shrink-0 items-center justify-center gap-1.5 rounded-md px-2.5 font-medium whitespace-nowrap outline-offset-1 select-none disabled:opacity-50',
        variants[variant],
        className,
      )}
      {...rest}
    >
      {busy ? <Spinner /> : Icon && <Icon />}
      {children}
    </button>
  )
}
