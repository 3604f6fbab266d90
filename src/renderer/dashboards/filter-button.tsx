import clsx from 'clsx'
import { Check, ChevronDown } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import { Button } from '../ui/button'

/** Opens a filter's choices, and shows at a glance whether it is narrowing the page. */
export function FilterButton({
  isActive,
  children,
  ...button
}: ComponentProps<typeof Button> & { isActive: boolean }): ReactNode {
  return (
    <Button
      className={clsx('font-normal tabular-nums', isActive && 'border-accent! bg-accent-soft!')}
      {...button}
    >
      {children}
      <ChevronDown className="-mr-0.5 text-muted" />
    </Button>
  )
}

export function OptionButton({
  isChosen,
  detail,
  children,
  ...button
}: ComponentProps<'button'> & { isChosen: boolean; detail?: string }): ReactNode {
  return (
    <button
      type="button"
      aria-pressed={isChosen}
      className="flex h-7 w-full items-center gap-2 rounded-md px-1.5 text-left hover:bg-hover"
      {...button}
    >
      <Check className={clsx('text-accent', !isChosen && 'invisible')} />
      <span className="flex-1 truncate">{children}</span>
      {detail && <span className="text-xs text-muted tabular-nums">{detail}</span>}
    </button>
  )
}
