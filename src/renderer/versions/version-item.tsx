import type { TableVersion } from '@shared/contract/versions'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { formatDateTime, formatShortCount } from '../ui/format'

interface Props {
  entry: TableVersion
  chosen: boolean
  onChoose: () => void
}

/** A native radio button underneath, which brings the arrow keys. */
export function VersionItem({ entry, chosen, onChoose }: Props): ReactNode {
  const { version, time, operation, rowChange, unavailable } = entry
  return (
    <label
      className={clsx(
        'relative block rounded-md px-2 py-1.5 tabular-nums -outline-offset-2 outline-accent has-focus-visible:outline-2',
        chosen ? 'bg-accent-soft' : 'hover:bg-hover',
      )}
    >
      <input type="radio" name="version" className="sr-only" checked={chosen} onChange={onChoose} />
      <span className="flex items-baseline gap-2">
        <span className="font-semibold">{version}</span>
        <span className="flex-1 truncate lowercase first-letter:uppercase">{operation ?? 'Commit'}</span>
        {rowChange !== null && (
          <span
            title="Net change in rows"
            className={clsx(
              'text-xs',
              rowChange > 0 ? 'text-success' : rowChange < 0 ? 'text-danger' : 'text-muted',
            )}
          >
            {rowChange > 0 ? '+' : rowChange < 0 ? '−' : '±'}
            {Math.abs(rowChange) === 1 ? plural(1, 'row') : `${formatShortCount(Math.abs(rowChange))} rows`}
          </span>
        )}
      </span>
      <span className="block text-xs text-muted">{time ? formatDateTime(time) : 'Time not recorded'}</span>
      {unavailable && <span className="block text-xs text-warning">Rows no longer available</span>}
    </label>
  )
}
