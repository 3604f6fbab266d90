import clsx from 'clsx'
import type { LucideIcon } from 'lucide-react'
import { Tooltip } from 'radix-ui'
import type { ComponentProps, ReactNode } from 'react'

interface Props extends ComponentProps<'button'> {
  icon: LucideIcon
  /** Both the tooltip and the accessible name. */
  label: string
}

export function IconButton({ icon: Icon, label, className, ...rest }: Props): ReactNode {
  return (
    <Tooltip.Root disableHoverableContent>
      <Tooltip.Trigger
        asChild
        // A mouse user's focus, as when a dialog gives it back, needs no tooltip.
        onFocus={(event) => event.currentTarget.matches(':focus-visible') || event.preventDefault()}
      >
        <button
          type="button"
          aria-label={label}
          className={clsx(
            'inline-flex size-6 shrink-0 items-center justify-center rounded-md text-muted enabled:hover:bg-hover enabled:hover:text-text disabled:opacity-40 aria-pressed:bg-accent-soft aria-pressed:text-accent',
            className,
          )}
          {...rest}
        >
          <Icon />
        </button>
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content
          sideOffset={6}
          collisionPadding={8}
          className="z-50 rounded-md bg-text px-2 py-1 text-xs text-surface"
        >
          {label}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  )
}
