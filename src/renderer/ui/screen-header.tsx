import type { ReactNode } from 'react'

interface Props {
  title: string
  /** Facts that follow the title. */
  detail?: ReactNode
  /** The screen's actions. */
  children?: ReactNode
}

export function ScreenHeader({ title, detail, children }: Props): ReactNode {
  return (
    <header className="flex h-12 shrink-0 items-center gap-3 border-b px-5">
      <h1 title={title} className="truncate text-base font-semibold">
        {title}
      </h1>
      <div className="flex shrink-0 grow items-center gap-3 whitespace-nowrap text-muted">{detail}</div>
      <div className="flex shrink-0 items-center gap-2">{children}</div>
    </header>
  )
}
