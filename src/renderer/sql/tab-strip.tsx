import type { SqlTab } from '@shared/contract/remembered'
import clsx from 'clsx'
import { Plus, X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Dialog } from '../ui/dialog'
import { IconButton } from '../ui/icon-button'
import { useSqlSession } from './sql-session'
import { isEdited, titleOf } from './use-sql-tabs'

/** The open queries. Children go at the far end. */
export function TabStrip({ children }: { children: ReactNode }): ReactNode {
  const { tabs, current, select, add, close } = useSqlSession()
  const [closing, setClosing] = useState<SqlTab>()

  function discard({ id }: SqlTab): void {
    close(id)
    setClosing(undefined)
  }

  return (
    <div className="flex shrink-0 items-start gap-1 border-b bg-sunken px-3 py-1">
      <ul aria-label="Open queries" className="flex min-w-0 flex-1 flex-wrap items-center gap-1">
        {tabs.map((tab) => (
          <li
            key={tab.id}
            className={clsx(
              'flex h-7 items-center rounded-md border pr-0.5',
              tab === current ? 'bg-raised font-medium' : 'border-transparent text-muted hover:bg-hover',
            )}
          >
            <button
              type="button"
              aria-current={tab === current}
              className="flex h-full max-w-48 items-center gap-1.5 rounded-md pr-1 pl-2"
              onClick={() => select(tab.id)}
            >
              <span className="truncate">{titleOf(tab)}</span>
              {tab.saved && isEdited(tab) && (
                <span role="img" aria-label="edited" className="size-1.5 shrink-0 rounded-full bg-accent" />
              )}
            </button>
            <IconButton
              icon={X}
              label={`Close ${titleOf(tab)}`}
              onClick={() => (isEdited(tab) ? setClosing(tab) : close(tab.id))}
            />
          </li>
        ))}
        <li className="flex">
          <IconButton icon={Plus} label="New tab" onClick={add} />
        </li>
      </ul>
      {children}
      {closing && (
        <Dialog
          title={`Close ${titleOf(closing)}?`}
          description="Its unsaved text will be lost."
          submit={{ label: 'Discard', danger: true, onSubmit: () => discard(closing) }}
          onClose={() => setClosing(undefined)}
        >
          To keep it, cancel and choose Save query. What you ran stays in History.
        </Dialog>
      )}
    </div>
  )
}
