import type { RefreshRules as Rules } from '@shared/contract/refresh'
import { Fragment, type ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { Section } from '../ui/section'

/** What a run does when each input changes. It follows from the SQL, so it is shown and not set. */
export function RefreshRules({ inputs, warning }: Rules): ReactNode {
  if (inputs.length === 0) return null
  return (
    <Section title="Refresh">
      <dl className="grid grid-cols-[minmax(9rem,max-content)_1fr] items-baseline gap-x-6 gap-y-1">
        {inputs.map(({ input, isIncremental, summary }) => (
          <Fragment key={input}>
            <dt className="max-w-72 wrap-anywhere text-muted">When {input} changes</dt>
            <dd className="flex min-w-0 items-baseline gap-2 wrap-anywhere">
              <Badge tone={isIncremental ? 'accent' : 'neutral'}>
                {isIncremental ? 'Incremental' : 'Whole'}
              </Badge>
              {summary}
            </dd>
          </Fragment>
        ))}
      </dl>
      {warning && <p className="mt-2 max-w-3xl text-warning">{warning}</p>}
    </Section>
  )
}
