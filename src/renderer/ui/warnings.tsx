import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

/** A strip above a result that is partial or inexact. A long list scrolls, so that it leaves room for the result. */
export function Warnings({ warnings }: { warnings: readonly string[] }): ReactNode {
  if (warnings.length === 0) return null
  return (
    <div
      role="note"
      aria-label="Warnings"
      tabIndex={0}
      className="max-h-28 shrink-0 space-y-1 overflow-y-auto border-b bg-warning/10 px-5 py-2"
    >
      {warnings.map((warning) => (
        <p key={warning} className="flex gap-2.5 wrap-anywhere">
          <TriangleAlert className="mt-[3px] shrink-0 text-warning" />
          {warning}
        </p>
      ))}
    </div>
  )
}
