import type { Corrections, PreviewColumn } from '@shared/contract/import'
import type { ReactNode } from 'react'
import { CellValue } from '../grid/cell-value'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

const typeLabels: Record<string, string> = {
  string: 'Text',
  long: 'Whole number',
  double: 'Number',
  boolean: 'True or false',
  date: 'Date',
  timestamp: 'Date and time',
}

interface Props {
  columns: PreviewColumn[]
  names: ReadonlyMap<string, string>
  types: Corrections['types']
  onRename: (column: string, name: string) => void
  onRetype: (column: string, type: string) => void
}

export function PreviewColumns({ columns, names, types, onRename, onRetype }: Props): ReactNode {
  if (columns.length === 0) return null
  return (
    <div className="card">
      <table aria-label="Columns" className="list-table">
        <thead>
          <tr>
            <th className="w-48">Column</th>
            <th className="w-36">Type</th>
            <th colSpan={3}>First values</th>
          </tr>
        </thead>
        <tbody>
          {columns.map(({ name, header, type, examples }) => (
            <tr key={name} className="border-t text-xs *:py-1">
              <td>
                <TextField
                  label={`Name of ${name}`}
                  hideLabel
                  title={header && `In the file: ${header}`}
                  value={names.get(name) ?? name}
                  onChange={(text) => onRename(name, text)}
                />
              </td>
              <td>
                <Select
                  label={`Type of ${name}`}
                  hideLabel
                  value={types.find(({ column }) => column === name)?.type ?? type ?? ''}
                  options={[...new Set([...Object.keys(typeLabels), type ?? ''])].map((value) => ({
                    value,
                    label: typeLabels[value] ?? (value || 'Not settled'),
                  }))}
                  onChange={(value) => value && onRetype(name, value)}
                />
              </td>
              {examples.map((value, index) => (
                <td key={index} title={value ?? undefined} className="truncate text-muted">
                  <CellValue value={value} />
                </td>
              ))}
              {examples.length < 3 && <td colSpan={3 - examples.length} />}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
