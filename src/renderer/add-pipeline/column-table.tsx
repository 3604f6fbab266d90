import type { TemplateSummary } from '@shared/contract/pipelines'
import type { ReactNode } from 'react'
import { TextField } from '../ui/text-field'

interface Props {
  source: TemplateSummary['sources'][number]
  headers: Record<string, string>
  onChange: (headers: Record<string, string>) => void
}

/** The columns that a source needs, each with room for the user's own name for it. */
export function ColumnTable({ source, headers, onChange }: Props): ReactNode {
  return (
    <div className="card">
      <table aria-label={`Columns of ${source.name}`} className="list-table">
        <thead>
          <tr>
            <th>Column</th>
            <th>Also accepted</th>
            <th>Your header, if different</th>
          </tr>
        </thead>
        <tbody>
          {source.columns.map(({ name, aliases, required }) => (
            <tr key={name} className="border-t text-xs *:py-1">
              <th scope="row" className="wrap-anywhere">
                <span className="font-mono">{name}</span>
                {!required && <span className="text-muted"> optional</span>}
              </th>
              <td className="font-mono text-muted wrap-anywhere">{aliases.join(', ') || '–'}</td>
              <td>
                <TextField
                  label={`Your header for ${name}`}
                  hideLabel
                  value={headers[name] ?? ''}
                  onChange={(header) => onChange({ ...headers, [name]: header })}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
