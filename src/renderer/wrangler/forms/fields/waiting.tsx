import type { ReactNode } from 'react'
import { Spinner } from '../../../ui/spinner'

export function Waiting({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="flex items-center gap-1.5 text-xs text-muted">
      <Spinner />
      {children}
    </p>
  )
}
