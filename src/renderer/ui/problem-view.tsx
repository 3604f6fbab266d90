import type { Problem } from '@shared/errors'
import clsx from 'clsx'
import { CircleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

interface Props {
  problem: Problem
  className?: string
  /** Controls that put it right. */
  children?: ReactNode
}

export function ProblemView({
  problem: { message, file, line, hint },
  className,
  children,
}: Props): ReactNode {
  return (
    <div
      role="alert"
      className={clsx('flex gap-2.5 rounded-lg border border-danger/30 bg-danger/5 p-3 text-left', className)}
    >
      <CircleAlert className="mt-[3px] text-danger" />
      <div className="min-w-0 flex-1 space-y-0.5 wrap-anywhere">
        <p className="font-medium whitespace-pre-wrap">{message}</p>
        {file && <p className="font-mono text-xs text-muted">{line ? `${file}:${line}` : file}</p>}
        {hint && <p className="text-muted">{hint}</p>}
        {children && <div className="flex flex-wrap items-end gap-2 pt-2">{children}</div>}
      </div>
    </div>
  )
}
