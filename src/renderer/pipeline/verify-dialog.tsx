import type { PipelineSummary } from '@shared/contract/pipelines'
import type { VerifiedTable } from '@shared/contract/refresh'
import type { StepStatus } from '@shared/contract/runs'
import { describeVerified } from '@shared/describe-verified'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Badge } from '../ui/badge'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { ProblemView } from '../ui/problem-view'
import { Spinner } from '../ui/spinner'
import { statuses } from '../ui/status'

const looks: Record<VerifiedTable['status'], StepStatus> = {
  same: 'succeeded',
  different: 'failed',
  skipped: 'skipped',
  failed: 'interrupted',
}

/** Closing it cancels the work. */
export function VerifyDialog({
  pipeline,
  onClose,
}: {
  pipeline: PipelineSummary
  onClose: () => void
}): ReactNode {
  const query = useRequest('refresh.verify', { pipelines: [pipeline.name] }, { gcTime: 0 })
  return (
    <Dialog
      wide
      title={`Verify ${pipeline.title}`}
      description="Recomputes every table in scratch space, and compares it with the stored rows."
      onClose={onClose}
    >
      <p role="status" className="flex items-center gap-2 font-medium">
        {query.isPending && <Spinner />}
        {query.isPending
          ? 'Recomputing. This takes about as long as a full reload.'
          : query.data && verdict(query.data)}
      </p>
      {!query.isPending && (
        <Loaded query={query}>
          {(tables) => (
            <ol aria-label="Verified tables" className="mt-2 -mb-2 divide-y">
              {tables.map((table) => (
                <Outcome key={table.table} {...table} />
              ))}
            </ol>
          )}
        </Loaded>
      )}
    </Dialog>
  )
}

function verdict(tables: readonly VerifiedTable[]): string {
  const count = (status: VerifiedTable['status']): number =>
    tables.filter((each) => each.status === status).length
  if (count('different') > 0) return `Found differences in ${plural(count('different'), 'table')}.`
  if (count('same') === 0) return 'There is nothing to compare yet.'
  return count('same') === tables.length
    ? 'No differences.'
    : `No differences in the ${plural(count('same'), 'table')} compared.`
}

function Outcome(verified: VerifiedTable): ReactNode {
  const { table, status, note, error, differences } = verified
  const { icon: Icon, colour } = statuses[looks[status]]
  return (
    <li className="space-y-1.5 py-2">
      <p className="flex items-center gap-2">
        <Icon className={colour} />
        <span className="font-medium wrap-anywhere">{table}</span>
        <span className={clsx('ml-auto', status === 'different' ? colour : 'text-muted')}>
          {describeVerified(verified)}
        </span>
      </p>
      {note && <p className="text-xs text-muted">{note}</p>}
      {error && <ProblemView problem={error} />}
      {differences.length > 0 && <Differences {...verified} />}
    </li>
  )
}

function Differences({ table, columns, differences, missingRows, extraRows }: VerifiedTable): ReactNode {
  return (
    <>
      <div
        tabIndex={0}
        role="group"
        aria-label={`Differing rows of ${table}`}
        className="max-h-56 overflow-auto rounded-md border"
      >
        <table className="w-full text-left text-xs whitespace-nowrap">
          <thead className="sticky top-0 bg-sunken">
            <tr>
              {['Row is', ...columns].map((name, index) => (
                <th key={index} className="px-2 py-1 font-medium">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {differences.map(({ side, cells }, row) => (
              <tr key={row} className="border-t">
                <td className="px-2 py-1">
                  <Badge tone={side === 'missing' ? 'accent' : 'danger'}>{side}</Badge>
                </td>
                {cells.map((cell, index) => (
                  <td
                    key={index}
                    className={clsx(
                      'max-w-64 truncate px-2 py-1 font-mono',
                      cell === null && 'text-muted italic',
                    )}
                  >
                    {cell ?? 'null'}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {missingRows + extraRows > differences.length && (
        <p className="text-xs text-muted">Only the first {differences.length} are listed.</p>
      )}
    </>
  )
}
