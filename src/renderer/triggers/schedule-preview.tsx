import { describeProblem, toProblem } from '@shared/errors'
import type { Trigger } from '@shared/pipeline/trigger-schema'
import { keepPreviousData } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { formatDateTime } from '../ui/format'

export function SchedulePreview({ trigger }: { trigger: Trigger }): ReactNode {
  const { data, error } = useRequest(
    'triggers.preview',
    { trigger },
    { placeholderData: keepPreviousData, gcTime: 0 },
  )
  return (
    <div role="status" className="rounded-md bg-sunken px-3 py-2 text-xs wrap-anywhere">
      {error ? (
        <p className="text-danger">{describeProblem(toProblem(error))}</p>
      ) : (
        <>
          <p className="font-medium">{data?.description ?? '…'}</p>
          {data?.nextRuns[0] && <p className="mt-1 text-muted">Next runs, in this computer’s time:</p>}
          {data?.nextRuns.map((time) => (
            <p key={time} className="text-muted tabular-nums">
              {formatDateTime(time)}
            </p>
          ))}
        </>
      )}
    </div>
  )
}
