import type { Step } from '@shared/contract/runs'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { RouteLink } from '../app/route-link'
import { formatCount, formatDuration } from '../ui/format'
import { changedTable } from './run-facts'

export function StepHeadings(): ReactNode {
  return (
    <>
      <th className="w-22 text-right">Rows in</th>
      <th className="w-22 text-right">Rows out</th>
      <th className="w-18 text-right" title="Left out by the table's expectations">
        Dropped
      </th>
      <th className="w-18 text-right" title="Raw rows that could not be read">
        Rejected
      </th>
      <th className="w-23 text-right">Duration</th>
    </>
  )
}

/** The numbers under StepHeadings. */
export function StepCells({ step }: { step: Step | undefined }): ReactNode {
  const counted = step && changedTable(step) ? step : undefined
  return (
    <>
      <Count value={counted?.rowsIn} />
      <Count value={counted?.rowsOut} />
      <Count value={counted?.rowsDropped} />
      {counted?.rowsRejected ? (
        <td className="text-right">
          <RouteLink
            to={{ screen: 'table', name: counted.table, tab: 'rejected' }}
            title="Show the rejected rows"
            className="text-warning underline underline-offset-2"
          >
            {formatCount(counted.rowsRejected)}
          </RouteLink>
        </td>
      ) : (
        <Count value={counted?.rowsRejected} />
      )}
      <td className="text-right whitespace-nowrap text-muted">
        {step?.durationMs == null ? '–' : formatDuration(step.durationMs)}
      </td>
    </>
  )
}

function Count({ value }: { value: number | undefined }): ReactNode {
  return (
    <td className={clsx('text-right', !value && 'text-muted')}>
      {value === undefined ? '–' : formatCount(value)}
    </td>
  )
}
