import type { Filter } from '@shared/contract/grid'
import type { Bucket, ColumnProfile } from '@shared/contract/profile'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { formatCount, formatShortCount } from '../ui/format'
import { Histogram, TopValues } from './bucket-bars'

const COMPACT_VALUES = 3

interface Props {
  column: string
  profile: ColumnProfile
  /** Only the counts and a small chart, to fit above a column of a grid. */
  compact?: boolean
  /** Given the filters that keep the rows which were clicked. */
  onFilter: (filters: Filter[]) => void
}

/** What one column holds. It makes no requests, and takes its parent's width. */
export function ColumnSummary({ column, profile, compact, onFilter }: Props): ReactNode {
  const { rows, nulls, distinct, min, max, shape, buckets, nonFinite } = profile
  const nullBucket: Bucket = { label: 'null', rows: nulls, filters: [{ column, operator: 'null' }] }
  const unlisted = shape === 'top-values' ? distinct - nonFinite.length - buckets.length : 0
  return (
    <div className="flex min-h-0 flex-1 flex-col gap-2 text-xs tabular-nums">
      <div className="flex flex-wrap gap-x-3 text-muted">
        <span title={formatCount(distinct)}>{formatShortCount(distinct)} distinct</span>
        {nulls === 0 && <span>no nulls</span>}
        {[nullBucket, ...nonFinite]
          .filter((bucket) => bucket.rows > 0)
          .map((bucket) => (
            <button
              key={bucket.label}
              type="button"
              className="rounded-sm text-accent hover:underline"
              onClick={() => onFilter(bucket.filters)}
            >
              {formatShortCount(bucket.rows)} {bucket.label} ({share(bucket.rows, rows)})
            </button>
          ))}
      </div>
      {distinct === 0 ? (
        <p className="m-auto text-muted">{rows === 0 ? 'No rows' : 'Every value is null'}</p>
      ) : shape === 'histogram' ? (
        <Histogram buckets={buckets} onFilter={onFilter} />
      ) : (
        <div className="flex-1">
          <TopValues buckets={compact ? buckets.slice(0, COMPACT_VALUES) : buckets} onFilter={onFilter} />
          {!compact && unlisted > 0 && (
            <p className="px-1.5 text-muted">and {plural(unlisted, 'other value')}</p>
          )}
        </div>
      )}
      {!compact && min !== null && (
        <dl className="grid grid-cols-[auto_1fr] gap-x-2">
          <Bound label="Min" value={min} />
          <Bound label="Max" value={max ?? min} />
        </dl>
      )}
    </div>
  )
}

function Bound({ label, value }: { label: string; value: string }): ReactNode {
  return (
    <>
      <dt className="text-muted">{label}</dt>
      <dd title={value} className="truncate font-mono">
        {value || '""'}
      </dd>
    </>
  )
}

/** Never rounds some rows to none, or most to all. */
function share(part: number, whole: number): string {
  const percent = (100 * part) / whole
  if (percent < 1) return '<1%'
  return percent > 99 && part < whole ? '>99%' : `${Math.round(percent)}%`
}
