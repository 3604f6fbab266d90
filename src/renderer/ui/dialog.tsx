import clsx from 'clsx'
import { X } from 'lucide-react'
import { Dialog as Radix } from 'radix-ui'
import { type ReactNode, useState } from 'react'
import { Button } from './button'
import { IconButton } from './icon-button'
import { ProblemView } from './problem-view'
import { toProblem } from '@shared/errors'

interface Props {
  title: string
  description: string
  wide?: boolean
  /** For a grid, or a form beside its preview. */
  widest?: boolean
  /** The main button, which Enter also presses. A dialog without one only shows something. */
  submit?: {
    label: string
    onSubmit: () => void
    disabled?: boolean
    busy?: boolean
    danger?: boolean
    error?: Error | null
  }
  onClose: () => void
  children: ReactNode
}

/** A modal form. It is open for as long as it is mounted, so its state starts afresh each time. */
export function Dialog({ title, description, wide, widest, submit, onClose, children }: Props): ReactNode {
  const [opener] = useState(document.activeElement)
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-50 bg-scrim" />
        <Radix.Content
          asChild
          // Radix gives the focus back only to a trigger of its own.
          onCloseAutoFocus={() => {
            if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus()
          }}
        >
          <form
            className={clsx(
              'floating fixed inset-x-0 top-[8vh] mx-auto flex max-h-[84vh] max-w-[92vw] flex-col',
              widest ? 'w-260' : wide ? 'w-200' : 'w-120',
            )}
            onSubmit={(event) => {
              event.preventDefault()
              // React would pass it on to any form that the dialog was opened from.
              event.stopPropagation()
              submit?.onSubmit()
            }}
          >
            <header className="border-b py-3.5 pr-12 pl-5">
              <Radix.Title className="text-base font-semibold">{title}</Radix.Title>
              <Radix.Description className="text-muted">{description}</Radix.Description>
            </header>
            <div className="min-h-0 overflow-y-auto p-5">{children}</div>
            {submit?.error && <ProblemView problem={toProblem(submit.error)} className="mx-5 mb-4" />}
            {submit && (
              <footer className="flex justify-end gap-2 border-t px-5 py-3">
                <Button onClick={onClose}>Cancel</Button>
                <Button
                  type="submit"
                  variant={submit.danger ? 'danger' : 'primary'}
                  disabled={submit.disabled}
                  busy={submit.busy}
                >
                  {submit.label}
                </Button>
              </footer>
            )}
            <IconButton
              icon={X}
              label="Close"
              onClick={onClose}
              // Focus would open the tooltip, which would then take the first Escape.
              onFocus={(event) => event.preventDefault()}
              className="absolute top-3.5 right-3.5"
            />
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  )
}
