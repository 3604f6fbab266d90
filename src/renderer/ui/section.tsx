import type { ReactNode } from 'react'

interface Props {
  title: string
  /** Buttons, at the end of the heading's line. */
  actions?: ReactNode
  children: ReactNode
}

export function Section({ title, actions, children }: Props): ReactNode {
  return (
    <section aria-label={title} className="min-w-0">
      <div className="mb-2 flex items-center gap-1">
        <h2 className="flex-1 font-semibold">{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  )
}
