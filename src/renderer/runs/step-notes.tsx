import type { Step } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

/** More would push the next steps out of sight. */
const UNFOLDED = 4

/** A step's warnings, which tell of rejected rows and broken expectations too. */
export function StepNotes({ step: { warnings } }: { step: Step }): ReactNode {
  const lines = warnings.map((warning, index) => (
    <p key={index} className="flex gap-1.5 text-xs text-muted wrap-anywhere">
      <TriangleAlert className="mt-px text-warning" />
      {warning}
    </p>
  ))
  return (
    <>
      {lines.slice(0, UNFOLDED)}
      {lines.length > UNFOLDED && (
        <details className="space-y-1">
          <summary className="w-fit cursor-pointer text-xs text-muted">
            {plural(lines.length - UNFOLDED, 'more warning')}
          </summary>
          {lines.slice(UNFOLDED)}
        </details>
      )}
    </>
  )
}
