import clsx from 'clsx'
import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'

interface Props {
  title: string
  /** A search shows its matches even in a folded group. */
  isSearching: boolean
  startsFolded?: boolean
  action?: ReactNode
  children: ReactNode[]
}

export function SidebarGroup({
  title,
  isSearching,
  startsFolded = false,
  action,
  children,
}: Props): ReactNode {
  const [isFolded, setIsFolded] = useState(startsFolded)
  const isOpen = isSearching || !isFolded
  return (
    <section aria-label={title}>
      <div className="sticky top-0 z-10 flex items-center bg-sunken">
        <button
          type="button"
          aria-expanded={isOpen}
          disabled={isSearching}
          onClick={() => setIsFolded(isOpen)}
          className="flex h-6 flex-1 items-center gap-1 rounded-md px-2 text-xs font-medium text-muted enabled:hover:text-text"
        >
          {title}
          {!isOpen && <span className="font-normal">({children.length})</span>}
          <ChevronRight className={clsx('size-3 transition-transform', isOpen && 'rotate-90')} />
        </button>
        {action}
      </div>
      {isOpen && <ul>{children}</ul>}
    </section>
  )
}
