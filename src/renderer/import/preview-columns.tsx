import type { Corrections, PreviewColumn } from '@shared/contract/import'
import { typeName } from '@shared/type-names'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { CellValue } from '../grid/cell-value'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

const OFFERED_TYPES = ['string', 'long', 'double', 'boolean', 'date', 'timestamp']

interface Props {
  columns: PreviewColumn[]
  names: ReadonlyMap<string, string>
  types: Corrections['types']
  leftOut: string[]
  onLeaveOut: (columns: string[]) => void
  onRename: (column: string, name: string) => void
  onRetype: (column: string, type: string) => void
}

export function PreviewColumns(props: Props): ReactNode {
  const { columns, names, types, leftOut, onLeaveOut, onRename, onRetype } = props
  if (columns.length === 0) return null
  return (
    <div className="card">
      <table aria-label="Columns" className="list-table">
        <thead>
          <tr>
            <th className="w-8 pr-0!">
              <input
                type="checkbox"
                aria-label="Load every column"
                className="block"
                checked={leftOut.length === 0}
                onChange={({ target }) => onLeaveOut(target.checked ? [] : columns.map(({ name }) => name))}
              />
            </th>
            <th className="w-48">Column</th>
            <th className="w-36">Type</th>
            <th colSpan={3}>First values</th>
          </tr>
        </thead>
        <tbody>
          {columns.map(({ name, header, type, examples }) => (
            <tr
              key={name}
              className={clsx('border-t text-xs *:py-1', leftOut.includes(name) && '*:not-first:opacity-40')}
            >
              <td className="pr-0!">
                <input
                  type="checkbox"
                  aria-label={`Load ${name}`}
                  title="Untick to leave this column out"
                  className="block"
                  checked={!leftOut.includes(name)}
                  onChange={({ target }) =>
                    onLeaveOut(
                      target.checked ? leftOut.filter((other) => other !== name) : [...leftOut, name],
                    )
                  }
                />
              </td>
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
                  options={[...new Set([...OFFERED_TYPES, type ?? ''])].map((value) => ({
                    value,
                    label: typeName(value) || 'Not settled',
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
