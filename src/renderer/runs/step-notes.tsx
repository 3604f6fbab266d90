import type { Step } from '@shared/contract/runs'
import type { ExpectationAction } from '@shared/pipeline/table-schema'
import { plural } from '@shared/plural'
import { ListFilter, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

const outcomes: Record<ExpectationAction, string> = {
  warn: 'kept despite',
  drop: 'dropped by',
  fail: 'failed',
}

/** A step's warnings, and the expectations that rows broke. */
export function StepNotes({ step }: { step: Step }): ReactNode {
  return (
    <>
      {step.warnings.map((warning, index) => (
        <p key={index} className="flex gap-1.5 text-xs text-warning wrap-anywhere">
          <TriangleAlert className="mt-px" />
          {warning}
        </p>
      ))}
      {step.expectations
        .filter(({ failedRows }) => failedRows > 0)
        .map(({ name, action, failedRows }) => (
          <p key={name} className="flex gap-1.5 text-xs text-muted wrap-anywhere">
            <ListFilter className="mt-px" />
            {plural(failedRows, 'row')} {outcomes[action]} “{name}”
          </p>
        ))}
    </>
  )
}
