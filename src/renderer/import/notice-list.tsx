import { type Notice, widerTypeLabels } from '@shared/value-notes'
import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'

interface Props {
  notices: readonly Notice[]
  onRetype: (column: string, type: string) => void
}

/** What the chosen types would not keep of the values, each with the type that would. */
export function NoticeList({ notices, onRetype }: Props): ReactNode {
  // The dialog asks about mixed zones instead.
  const shown = notices.filter(({ kind }) => kind !== 'mixed-zones')
  if (shown.length === 0) return null
  return (
    <ul aria-label="Changed values" className="card divide-y">
      {shown.map(({ column, message, wider }) => (
        <li key={`${column} ${message}`} className="flex min-h-11 items-center gap-2.5 py-2 pr-2 pl-3.5">
          <TriangleAlert className="shrink-0 text-warning" />
          <p className="min-w-0 flex-1 wrap-anywhere">
            <span className="font-medium">{column}</span>: {message}
          </p>
          {wider && <Button onClick={() => onRetype(column, wider)}>{widerTypeLabels[wider]}</Button>}
        </li>
      ))}
    </ul>
  )
}
