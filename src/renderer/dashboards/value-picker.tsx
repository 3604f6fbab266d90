import type { Cell } from '@shared/columns'
import type { PageFilter } from '@shared/dashboard/dashboard-schema'
import { plural } from '@shared/plural'
import { valueLabel } from '@shared/value-label'
import { Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Button } from '../ui/button'
import { Popover } from '../ui/popover'
import { TextField } from '../ui/text-field'
import { FilterButton, OptionButton } from './filter-button'

interface Props {
  filter: PageFilter
  offered: { values: Cell[]; omitted: number }
  chosen: Cell[]
  onPrepare: () => void
  onChoose: (values: Cell[]) => void
  /** Changes the filter in the dashboard's file, or with null removes it. */
  onChange: (filter: PageFilter | null) => void
}

const SEARCH_FROM = 10

export function ValuePicker({ filter, offered, chosen, onPrepare, onChoose, onChange }: Props): ReactNode {
  const [open, setOpen] = useState(false)
  const [search, setSearch] = useState('')
  const { single, label = filter.column } = filter
  const all = [...new Set([...offered.values, ...chosen])]
  const found = all.filter((value) => valueLabel(value).toLowerCase().includes(search.toLowerCase()))
  // A value too rare to be listed can still be typed.
  const typed = offered.omitted > 0 && search && !all.includes(search) ? [search] : []
  const text =
    chosen.length > 2
      ? `${chosen.length} chosen`
      : chosen.map(valueLabel).join(', ') || (single ? 'None' : 'All')

  function choose(value: Cell): void {
    if (single) setOpen(false)
    onChoose(
      single
        ? [value]
        : chosen.includes(value)
          ? chosen.filter((other) => other !== value)
          : [...chosen, value],
    )
  }

  return (
    <Popover
      label={label}
      open={open}
      onOpenChange={(isOpen) => {
        setOpen(isOpen)
        setSearch('')
      }}
      trigger={
        <FilterButton
          aria-label={`${label}: ${text}`}
          isActive={!single && chosen.length > 0}
          onPointerEnter={onPrepare}
          onFocus={onPrepare}
        >
          <span className="max-w-32 truncate text-muted">{label}</span>{' '}
          <span className="max-w-44 truncate font-medium">{text}</span>
        </FilterButton>
      }
    >
      <div className="-m-1.5 flex w-68 flex-col gap-1.5">
        {all.length >= SEARCH_FROM && (
          <TextField
            hideLabel
            label="Find"
            placeholder="Find"
            icon={Search}
            value={search}
            onChange={setSearch}
          />
        )}
        <div className="max-h-72 overflow-y-auto">
          {!single && !search && (
            <OptionButton isChosen={chosen.length === 0} onClick={() => onChoose([])}>
              All
            </OptionButton>
          )}
          {[...found, ...typed].map((value) => (
            <OptionButton
              key={JSON.stringify(value)}
              isChosen={chosen.includes(value)}
              onClick={() => choose(value)}
            >
              {valueLabel(value)}
            </OptionButton>
          ))}
          {found.length + typed.length === 0 && (
            <p className="p-1.5 text-muted">
              {search ? 'Nothing matches.' : `No tile has values of ${filter.column}.`}
            </p>
          )}
        </div>
        {offered.omitted > 0 && (
          <p className="px-1.5 text-xs text-muted">
            {plural(offered.omitted, 'rarer value')} not listed. Type one in full.
          </p>
        )}
        <div className="flex items-center justify-between border-t pt-1.5 pl-1.5 text-xs">
          <label className="flex items-center gap-2 text-muted">
            <input
              type="checkbox"
              checked={single ?? false}
              onChange={({ target }) => onChange({ ...filter, single: target.checked || undefined })}
            />
            One at a time
          </label>
          <Button variant="ghost" onClick={() => onChange(null)}>
            Remove filter
          </Button>
        </div>
      </div>
    </Popover>
  )
}
