import type { Column } from '@shared/columns'
import { Columns3 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from '../ui/button'
import { Popover } from '../ui/popover'
import { TextField } from '../ui/text-field'

interface Props {
  columns: readonly Column[]
  hidden: readonly string[]
  onChange: (hidden: string[]) => void
}

/** Hides and shows columns. One always stays. */
export function ColumnPicker({ columns, hidden, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const names = columns.map(({ name }) => name)
  const shown = names.filter((name) => !hidden.includes(name))
  const found = names.filter((name) => name.toLowerCase().includes(search.trim().toLowerCase()))
  return (
    <Popover
      label="Columns"
      trigger={
        <Button variant="ghost" icon={Columns3}>
          Columns{shown.length < names.length && ` (${names.length - shown.length} hidden)`}
        </Button>
      }
    >
      <TextField
        hideLabel
        label="Find a column"
        placeholder="Find a column"
        value={search}
        onChange={setSearch}
      />
      <div className="my-2 max-h-72 w-56 overflow-y-auto">
        {found.map((name) => (
          <label key={name} className="flex h-7 items-center gap-2 rounded-md px-1.5 hover:bg-hover">
            <input
              type="checkbox"
              checked={shown.includes(name)}
              disabled={shown.length === 1 && shown[0] === name}
              onChange={({ target }) =>
                onChange(target.checked ? hidden.filter((other) => other !== name) : [...hidden, name])
              }
            />
            <span className="truncate">{name}</span>
          </label>
        ))}
        {found.length === 0 && <p className="px-1.5 text-muted">No column matches.</p>}
      </div>
      <div className="flex justify-between">
        <Button variant="ghost" onClick={() => onChange([])}>
          Show all
        </Button>
        <Button variant="ghost" onClick={() => onChange(names.slice(1))}>
          Only the first
        </Button>
      </div>
    </Popover>
  )
}
