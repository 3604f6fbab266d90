import type { Problem } from '@shared/errors'
import clsx from 'clsx'
import { CircleAlert, ShieldQuestion } from 'lucide-react'
import type { ReactNode } from 'react'
import { TrustButton } from './trust-button'

interface Props {
  problem: Problem
  className?: string
  /** Controls that put it right. */
  children?: ReactNode
}

export function ProblemView({
  problem: { message, file, line, hint, code },
  className,
  children,
}: Props): ReactNode {
  const asksForTrust = code === 'untrusted'
  const controls = asksForTrust ? <TrustButton /> : children
  return (
    <div
      role="alert"
      className={clsx(
        'flex gap-2.5 rounded-lg border p-3 text-left',
        asksForTrust ? 'bg-sunken' : 'border-danger/30 bg-danger/5',
        className,
      )}
    >
      {asksForTrust ? (
        <ShieldQuestion className="mt-[3px] text-muted" />
      ) : (
        <CircleAlert className="mt-[3px] text-danger" />
      )}
      <div className="min-w-0 flex-1 space-y-0.5 wrap-anywhere">
        <p className="font-medium whitespace-pre-wrap">{message}</p>
        {file && <p className="font-mono text-xs text-muted">{line ? `${file}:${line}` : file}</p>}
        {hint && <p className="text-muted">{hint}</p>}
        {controls && <div className="flex flex-wrap items-end gap-2 pt-2">{controls}</div>}
      </div>
    </div>
  )
}
