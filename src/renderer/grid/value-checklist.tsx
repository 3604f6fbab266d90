import type { Cell } from '@shared/columns'
import type { Dataset } from '@shared/contract/dataset'
import type { Filter } from '@shared/filter'
import { plural } from '@shared/plural'
import { valueLabel } from '@shared/value-label'
import { keepPreviousData } from '@tanstack/react-query'
import { Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useRequest } from '../api/use-request'
import { formatShortCount } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { TextField } from '../ui/text-field'

/** The rows whose values a filter lists. */
export interface FilteredRows {
  dataset: Dataset
  filters: Filter[]
}

interface Props {
  rows: FilteredRows
  column: string
  chosen: Cell[]
  onChange: (values: Cell[]) => void
}

/** Lists a column's commonest values among the rows that the other columns' filters leave. Find reaches the rest. */
export function ValueChecklist({ rows, column, chosen, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const filters = rows.filters.filter((filter) => filter.column !== column)
  if (search) filters.push({ column, operator: 'contains', value: search })
  const query = useRequest(
    'grid.values',
    { dataset: rows.dataset, filters, column },
    { placeholderData: keepPreviousData },
  )
  const toggle = (value: Cell): void =>
    onChange(chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value])

  return (
    <div role="group" aria-label="Checklist" className="flex flex-col gap-1.5">
      <TextField
        hideLabel
        label="Find"
        placeholder="Find"
        icon={Search}
        value={search}
        onChange={setSearch}
      />
      <Loaded query={query}>
        {({ values, omitted }) => {
          const unlisted = search
            ? []
            : chosen.filter((value) => values.every((item) => item.value !== value))
          const items = [...unlisted.map((value) => ({ value, rows: null })), ...values]
          return (
            <>
              <div className="max-h-44 overflow-y-auto rounded-md border border-border-strong py-0.5">
                {items.map(({ value, rows: count }) => (
                  <label
                    key={JSON.stringify(value)}
                    className="flex h-6 items-center gap-2 px-2 hover:bg-hover"
                  >
                    <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
                    <span title={value ?? undefined} className="flex-1 truncate">
                      {value ? (
                        valueLabel(value)
                      ) : (
                        <i className="text-muted">{value === null ? 'null' : 'Empty text'}</i>
                      )}
                    </span>
                    <span className="text-xs text-muted tabular-nums">
                      {count !== null && formatShortCount(count)}
                    </span>
                  </label>
                ))}
                {items.length === 0 && <p className="px-2 py-0.5 text-muted">Nothing matches.</p>}
              </div>
              <p className="text-xs text-muted">
                {chosen.length} ticked.
                {omitted > 0 && ` Find reaches ${plural(omitted, 'rarer value')}.`}
              </p>
            </>
          )
        }}
      </Loaded>
    </div>
  )
}
