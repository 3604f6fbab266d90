import type { ImportPreview } from '@shared/contract/import'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'

export function RejectedPreview({
  preview: { counts, firstRejected },
}: {
  preview: ImportPreview
}): ReactNode {
  if (!counts?.rejected) return null
  const more = counts.rejected - firstRejected.length
  return (
    <div className="card">
      <table aria-label="Rejected rows" className="list-table">
        <thead>
          <tr>
            <th className="w-20">Line</th>
            <th>Rejected row</th>
            <th>Reason</th>
          </tr>
        </thead>
        <tbody>
          {firstRejected.map(({ line, text, reason }, index) => (
            <tr key={index} className="border-t text-xs *:py-1.5">
              <td className="text-muted">{line ?? '–'}</td>
              <td title={text} className="truncate font-mono">
                {text}
              </td>
              <td className="text-warning wrap-anywhere">{reason}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="border-t px-3.5 py-1.5 text-xs text-muted">
        {more > 0 && `And ${plural(more, 'more row')}. `}Rejected rows are kept beside the table, with their
        reasons.
      </p>
    </div>
  )
}
