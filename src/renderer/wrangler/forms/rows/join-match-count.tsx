import { plural } from '@shared/plural'
import type { Recipe, StepOf } from '@shared/wrangler/step-schema'
import { Check, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../../../api/use-request'
import { formatCount } from '../../../ui/format'
import { Waiting } from '../fields/waiting'

/** How many rows the keys match. A left join keeps every row, so its preview's counts do not show that. */
export function JoinMatchCount({ recipe, step }: { recipe: Recipe; step: StepOf<'join'> }): ReactNode {
  const { table, keys, kind } = step
  const enabled = keys.length > 0 && keys.every(({ left, right }) => left && right)
  const { data, isLoading } = useRequest('wrangler.joinMatches', { ...recipe, table, keys }, { enabled })
  if (isLoading) return <Waiting>Counting matches…</Waiting>
  // The step's preview reports any error.
  if (!data) return null
  const { rows, matched, unmatched } = data
  const repeated = kind === 'semi' || kind === 'anti' ? 0 : data.repeated
  return (
    <div role="status" aria-label="Matches" className="flex gap-1.5 text-xs">
      {matched === rows && repeated === 0 ? (
        <Check className="mt-px shrink-0 text-success" />
      ) : (
        <TriangleAlert className="mt-px shrink-0 text-warning" />
      )}
      <p className="min-w-0 text-muted wrap-anywhere">
        <span className="font-medium text-text">
          {formatCount(matched)} of {plural(rows, 'row')} {matched === 1 ? 'matches' : 'match'}.
        </span>
        {unmatched.length > 0 && ` Not in ${table}: ${unmatched.map((key) => `"${key}"`).join(', ')}.`}
        {repeated > 0 &&
          ` ${plural(repeated, 'row')} would be repeated, as ${table} has the key more than once.`}
      </p>
    </div>
  )
}
