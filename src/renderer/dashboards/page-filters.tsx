import { type Dashboard, isSameName } from '@shared/dashboard/dashboard-schema'
import { chosenValues, type Page } from '@shared/dashboard/page-view'
import { ListFilterPlus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Menu, MenuItem } from '../ui/menu'
import { RangePicker } from './range-picker'
import { type InteractivePage, type InteractiveView, withValues } from './selections'
import type { NextFilter } from './use-preparation'
import { ValuePicker } from './value-picker'
import { ZonePicker } from './zone-picker'

interface Props {
  page: InteractivePage
  /** Null returns to what the file says. */
  onView: (view: InteractiveView | null) => void
  onChange: (dashboard: Dashboard) => void
  onPrepare: (nextFilter: NextFilter) => void
}

/** The dashboard as it would be if it always opened like this. */
function openingAs({ dashboard, view }: Page): Dashboard {
  return {
    ...dashboard,
    time_zone: view.timeZone === (dashboard.time_zone ?? 'UTC') ? dashboard.time_zone : view.timeZone,
    range: view.range,
    filters: dashboard.filters.map((filter) => ({
      ...filter,
      values: view.values.find(({ column }) => column === filter.column)?.values,
    })),
  }
}

export function PageFilters({ page, onView, onChange, onPrepare }: Props): ReactNode {
  const { dashboard, view, choices } = page
  const addable = choices.columns.filter(
    (name) => !dashboard.filters.some(({ column }) => isSameName(column, name)),
  )
  // A clicked time may lie outside another range, and is another time in another zone.
  const timeless = view.selections.filter(({ times }) => times.length === 0)
  const opening = openingAs(page)
  const settings = ({ time_zone, range, filters }: Dashboard): string =>
    JSON.stringify([time_zone, range, filters.map(({ values }) => values)])
  const differs = settings(opening) !== settings(dashboard)
  if (!choices.days && dashboard.filters.length + addable.length + view.selections.length === 0) return null

  return (
    <div
      role="group"
      aria-label="Page filters"
      className="flex shrink-0 items-start gap-2 border-b px-5 py-2"
    >
      <div className="flex min-h-7 min-w-0 flex-1 flex-wrap items-center gap-1.5">
        {choices.days && (
          <RangePicker
            range={view.range}
            choices={choices}
            days={choices.days}
            onPrepare={() => onPrepare({ columns: [], dates: true })}
            onChange={(range) =>
              onView({
                ...view,
                range,
                selections: timeless,
              })
            }
          />
        )}
        {dashboard.filters.map((filter) => (
          <ValuePicker
            key={filter.column}
            filter={filter}
            offered={
              choices.filters.find(({ column }) => column === filter.column) ?? { values: [], omitted: 0 }
            }
            chosen={chosenValues(filter, view, choices)}
            onPrepare={() => onPrepare({ columns: [filter.column], dates: false })}
            onChoose={(values) => onView(withValues(view, filter.column, values))}
            onChange={(next) =>
              onChange({
                ...dashboard,
                filters: dashboard.filters.flatMap((other) => (other === filter ? (next ?? []) : other)),
              })
            }
          />
        ))}
        {addable.length > 0 && (
          <Menu
            trigger={
              <Button variant="ghost" icon={ListFilterPlus} className="font-normal">
                Add filter
              </Button>
            }
          >
            <div className="max-h-80 overflow-y-auto">
              {addable.map((column) => (
                <MenuItem
                  key={column}
                  onSelect={() => onChange({ ...dashboard, filters: [...dashboard.filters, { column }] })}
                >
                  {column}
                </MenuItem>
              ))}
            </div>
          </Menu>
        )}
        {view.selections.map((selection) => (
          <span
            key={`${selection.tile} ${selection.isBrush}`}
            className="flex h-7 items-center rounded-md bg-accent-soft pr-0.5 pl-2.5 font-medium text-accent"
          >
            <span className="max-w-80 truncate">{selection.label}</span>
            <IconButton
              icon={X}
              label={`Remove filter: ${selection.label}`}
              onClick={() =>
                onView({ ...view, selections: view.selections.filter((other) => other !== selection) })
              }
            />
          </span>
        ))}
        {(differs || view.selections.length > 0) && (
          <Button variant="ghost" className="font-normal" onClick={() => onView(null)}>
            Reset
          </Button>
        )}
        {differs && (
          <Button variant="ghost" className="font-normal" onClick={() => onChange(opening)}>
            Save as default
          </Button>
        )}
      </div>
      {choices.hasTimestamps && (
        <ZonePicker
          zone={view.timeZone}
          onChange={(timeZone) => onView({ ...view, timeZone, selections: timeless })}
        />
      )}
    </div>
  )
}
