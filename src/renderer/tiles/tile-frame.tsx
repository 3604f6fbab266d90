import clsx from 'clsx'
import { Info } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'

interface Props extends ComponentProps<'figure'> {
  title: string
  description?: string
  /** A KPI's title gives way to its number. */
  isQuiet?: boolean
  /** Text with no body is a heading between tiles, and has no box. */
  isBare?: boolean
  /** Follows the title. */
  controls?: ReactNode
  remarks?: readonly string[]
  /** Whether the remarks hold something that the reader would not expect. */
  isWarning?: boolean
}

/** The box of a tile, filling its parent. Nothing in this folder makes a request, so a report draws with it too. */
export function TileFrame({
  title,
  description,
  isQuiet,
  isBare,
  controls,
  remarks = [],
  isWarning,
  className,
  children,
  ...figure
}: Props): ReactNode {
  return (
    <figure
      aria-label={title}
      className={clsx(
        'group/tile relative flex h-full min-w-0 flex-col',
        isBare ? 'justify-end' : 'card px-3.5 pt-2 pb-2.5',
        className,
      )}
      {...figure}
    >
      <div data-tile-header className="relative flex min-h-7 shrink-0 items-center gap-2">
        <h2
          title={title}
          className={clsx(
            'truncate',
            isQuiet ? 'font-medium text-muted' : 'font-semibold',
            isBare && 'text-base',
          )}
        >
          {title}
        </h2>
        {controls}
      </div>
      {description && (
        <p title={description} className="-mt-0.5 mb-1 shrink-0 truncate text-xs text-muted">
          {description}
        </p>
      )}
      {!isBare && <div className="relative min-h-0 flex-1">{children}</div>}
      {remarks.length > 0 && (
        <p
          role="note"
          title={remarks.join('\n')}
          className={clsx('mt-1 flex shrink-0 gap-1.5 text-xs', isWarning ? 'text-warning' : 'text-muted')}
        >
          <Info className="mt-px" />
          <span className={isQuiet ? 'line-clamp-1' : 'line-clamp-2'}>{remarks.join(' · ')}</span>
        </p>
      )}
    </figure>
  )
}

export function TileMessage({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex h-full flex-col items-center justify-center gap-1 overflow-auto text-center text-muted wrap-anywhere">
      {children}
    </div>
  )
}

export function TextBody({ body }: { body?: string }): ReactNode {
  return <p className="h-full overflow-auto whitespace-pre-wrap text-muted wrap-anywhere">{body}</p>
}
