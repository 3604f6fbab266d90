import type { Filter } from '@shared/contract/grid'
import type { Bucket } from '@shared/contract/profile'
import { plural } from '@shared/plural'
import { valueLabel } from '@shared/value-label'
import type { KeyboardEvent, ReactNode } from 'react'
import { formatShortCount } from '../ui/format'

interface Props {
  buckets: Bucket[]
  onFilter: (filters: Filter[]) => void
}

/** One tab stop: the arrow keys move between its bars. */
export function Histogram({ buckets, onFilter }: Props): ReactNode {
  return (
    <div
      role="toolbar"
      aria-label="Histogram"
      className="flex min-h-10 flex-1 gap-px border-b"
      onKeyDown={moveFocus}
    >
      {buckets.map((bucket, index) => (
        <button
          key={index}
          type="button"
          tabIndex={index === 0 ? 0 : -1}
          title={describe(bucket)}
          aria-label={describe(bucket)}
          className="group/bar relative flex-1 hover:bg-hover"
          onClick={() => onFilter(bucket.filters)}
        >
          {bucket.rows > 0 && (
            <span
              className="absolute inset-x-0 bottom-0 min-h-0.5 rounded-t-xs bg-accent/65 group-hover/bar:bg-accent"
              style={{ height: lengthOf(bucket, buckets) }}
            />
          )}
        </button>
      ))}
    </div>
  )
}

export function TopValues({ buckets, onFilter }: Props): ReactNode {
  return (
    <div role="toolbar" aria-label="Commonest values" aria-orientation="vertical" onKeyDown={moveFocus}>
      {buckets.map((bucket, index) => (
        <button
          key={index}
          type="button"
          tabIndex={index === 0 ? 0 : -1}
          title={describe(bucket)}
          aria-label={describe(bucket)}
          aria-disabled={bucket.filters.length === 0}
          className="relative isolate flex h-[18px] w-full items-center gap-2 rounded-sm px-1.5 hover:bg-hover"
          onClick={() => bucket.filters.length > 0 && onFilter(bucket.filters)}
        >
          <span
            className="absolute inset-y-px left-0 -z-10 rounded-sm bg-accent-soft"
            style={{ width: lengthOf(bucket, buckets) }}
          />
          <span className="flex-1 truncate text-left font-mono">
            {bucket.label ? valueLabel(bucket.label) : '""'}
          </span>{' '}
          <span className="text-muted">{formatShortCount(bucket.rows)}</span>
        </button>
      ))}
    </div>
  )
}

function describe({ label, rows }: Bucket): string {
  return `${label || 'Empty text'}: ${plural(rows, 'row')}`
}

function lengthOf(bucket: Bucket, buckets: Bucket[]): string {
  return `${(100 * bucket.rows) / Math.max(...buckets.map(({ rows }) => rows))}%`
}

function moveFocus(event: KeyboardEvent): void {
  if (!event.key.startsWith('Arrow') || event.altKey) return
  const bar = event.target as HTMLElement
  const next = /Left|Up/.test(event.key) ? bar.previousElementSibling : bar.nextElementSibling
  if (next instanceof HTMLElement) next.focus()
  event.preventDefault()
}
