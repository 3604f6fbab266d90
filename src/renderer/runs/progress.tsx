import type { ReactNode } from 'react'

export function Progress({ label, fraction }: { label: string; fraction: number | null }): ReactNode {
  const percent = fraction === null ? undefined : Math.round(fraction * 100)
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className="my-1.5 h-1 rounded-full bg-accent-soft"
    >
      {percent === undefined ? (
        <div className="h-full animate-pulse rounded-full bg-accent/40" />
      ) : (
        <div className="h-full rounded-full bg-accent transition-[width]" style={{ width: `${percent}%` }} />
      )}
    </div>
  )
}
