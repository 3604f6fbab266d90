import type { StepPreview } from '@shared/contract/wrangler'
import { plural } from '@shared/plural'
import type { Recipe } from '@shared/wrangler/step-schema'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Badge } from '../ui/badge'
import { formatCount } from '../ui/format'
import { Spinner } from '../ui/spinner'

interface Props {
  recipe: Recipe
  preview: StepPreview | undefined
  isLoading: boolean
  /** Says which rows these are, where they are not the final ones. */
  note: string | null
  /** Controls, at the far end. */
  children: ReactNode
}

/** What the grid below it shows. */
export function StatusBar({ recipe, preview, isLoading, note, children }: Props): ReactNode {
  return (
    <div
      role="status"
      aria-label="Result"
      aria-busy={isLoading}
      className="flex min-h-9 shrink-0 flex-wrap items-center gap-x-2.5 gap-y-1 border-b px-3 py-1.5 tabular-nums"
    >
      {preview ? <PreviewFacts {...preview} /> : <ResultFacts recipe={recipe} note={note} />}
      {isLoading && <Spinner />}
      {children}
    </div>
  )
}

function ResultFacts({ recipe, note }: Pick<Props, 'recipe' | 'note'>): ReactNode {
  const { data } = useRequest('grid.summary', { dataset: { kind: 'wrangle', ...recipe }, filters: [] })
  return (
    <>
      {note && <Badge tone="warning">{note}</Badge>}
      {data && (
        <>
          <span className="font-medium">{plural(data.totalRows, 'row')}</span>
          <span className="text-muted">{plural(data.columns.length, 'column')}</span>
        </>
      )}
    </>
  )
}

function PreviewFacts({ rowsBefore, rowsAfter, sample, failures }: StepPreview): ReactNode {
  const difference = rowsAfter - rowsBefore
  return (
    <>
      <Badge tone="accent">Preview</Badge>
      <span className="font-medium">
        {formatCount(rowsBefore)} → {plural(rowsAfter, 'row')}
      </span>
      {difference < 0 && <span className="text-danger">{formatCount(-difference)} fewer</span>}
      {difference > 0 && <span className="text-success">{formatCount(difference)} more</span>}
      {sample !== null && (
        <span className="order-last w-full text-xs text-muted">
          The grid shows a sample of {plural(sample, 'row')}. The counts and summaries cover all rows.
        </span>
      )}
      {failures && failures.count > 0 && (
        <p className="order-last flex w-full items-center gap-1.5 text-xs text-warning">
          <TriangleAlert />
          <span className="truncate">
            {plural(failures.count, 'value')} cannot be converted, such as{' '}
            {failures.examples.map((example) => `"${example}"`).join(', ')}.
          </span>
        </p>
      )}
    </>
  )
}
