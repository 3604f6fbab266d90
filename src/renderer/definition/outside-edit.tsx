import type { QueryDefinition } from '@shared/contract/definition'
import { describeExpectation } from '@shared/pipeline/describe-expectation'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { Facts } from './facts'

interface Props {
  /** As it is on disk now. */
  definition: QueryDefinition
  onKeep: () => void
  onTake: () => void
}

export function OutsideEdit({ definition: { sql, spec }, onKeep, onTake }: Props): ReactNode {
  return (
    <div role="alert" className="space-y-2 rounded-lg border border-warning/30 bg-warning/5 p-3">
      <div className="flex items-center gap-2">
        <div className="flex-1">
          <p className="font-medium">This table was changed outside Tarn.</p>
          <p className="text-muted">If you keep your draft, Save replaces the parts that you edited.</p>
        </div>
        <Button onClick={onKeep}>Keep my draft</Button>
        <Button onClick={onTake}>Take the file</Button>
      </div>
      <details>
        <summary className="text-muted">What the file says now</summary>
        <div className="mt-2 max-h-48 overflow-y-auto whitespace-pre-wrap">
          <Facts
            facts={[
              ['SQL', sql.trim()],
              ['Layer', spec.layer],
              ['Write mode', spec.write],
              ['Keys', spec.keys.join(', ')],
              [
                'Expectations',
                spec.expectations
                  .map((each) => `${each.name} (${each.action}): ${describeExpectation(each)}`)
                  .join('\n'),
              ],
            ]}
          />
        </div>
      </details>
    </div>
  )
}
