import type { PipelineSummary } from '@shared/contract/pipelines'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

/** The tables that read one which nothing builds any more, and so are never stale and never current. */
export function InputWarnings({ pipeline: { tables } }: { pipeline: PipelineSummary }): ReactNode {
  const warnings = tables.flatMap(({ name, warnings: own }) => own.map((warning) => `${name}: ${warning}`))
  if (warnings.length === 0) return null
  return (
    <div role="note" className="flex gap-2.5 rounded-lg border border-warning/30 bg-warning/5 p-3">
      <TriangleAlert className="mt-[3px] text-warning" />
      <div className="min-w-0 space-y-1 wrap-anywhere">
        {warnings.map((warning) => (
          <p key={warning}>{warning}</p>
        ))}
      </div>
    </div>
  )
}
