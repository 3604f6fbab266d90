import { isTemporal, METADATA_COLUMNS } from '@shared/columns'
import type { TileSuggestions } from '@shared/contract/dashboards'
import { type Dashboard, isSameName, kindOf, tableOf, type Tile } from '@shared/dashboard/dashboard-schema'
import { describeFilter, type Filter } from '@shared/filter'
import { ListFilter, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { call } from '../api/call'
import { ChartFields } from '../chart-builder/chart-fields'
import { columnOptions } from '../chart-builder/column-options'
import { FilterPopover } from '../grid/filter-popover'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Select } from '../ui/select'
import { CheckField } from '../wrangler/forms/fields/check-field'
import { KpiFields } from './kpi-fields'
import { PivotFields } from './pivot-fields'

interface Props {
  tile: Tile
  suggestions: TileSuggestions
  dashboard: Dashboard
  onChange: (tile: Tile) => void
  /** The title's field. */
  children: ReactNode
}

/** What a tile shows, and then which rows it shows it of. */
export function TileFields({
  tile,
  suggestions: { columns, grain },
  dashboard,
  onChange,
  children,
}: Props): ReactNode {
  const { kpi, chart, pivot, ignore = [] } = tile
  const settings = kpi ?? chart ?? pivot
  const filters = settings?.filters ?? []
  const times = columns.filter(({ name, kind }) => isTemporal(kind) && !METADATA_COLUMNS.includes(name))
  const isTime = (name: string | undefined): boolean => times.some((time) => time.name === name)
  const orNone = <Item,>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined)
  const dataset = { kind: 'table', name: tableOf(tile) ?? '' } as const
  const setFilters = (next: Filter[]): void =>
    onChange({ ...tile, [kindOf(tile)]: { ...settings, filters: orNone(next) } })

  /** Counts first, so that a bad value is refused in its form. */
  async function addFilter(filter: Filter): Promise<void> {
    await call('grid.summary', { dataset, filters: [filter] })
    setFilters([...filters, filter])
  }

  return (
    <>
      {kpi && (
        <KpiFields
          spec={kpi}
          columns={columns}
          hasTime={times.length > 0}
          onChange={(next) => onChange({ ...tile, kpi: next })}
        />
      )}
      {chart && (
        <ChartFields
          spec={chart}
          columns={columns}
          hasOwnZone={false}
          onChange={(next) =>
            onChange({
              ...tile,
              chart: isTime(next.x) && !isTime(chart.x) ? { ...next, grain: next.grain ?? grain } : next,
            })
          }
        />
      )}
      {pivot && (
        <PivotFields spec={pivot} columns={columns} onChange={(next) => onChange({ ...tile, pivot: next })} />
      )}
      {children}
      {(times.length > 1 || tile.time) && (
        <Select
          label="Date range applies to"
          value={tile.time ?? ''}
          options={[{ value: '', label: 'Automatic' }, ...columnOptions(times, tile.time)]}
          onChange={(time) => onChange({ ...tile, time: time || undefined })}
        />
      )}
      {dashboard.filters
        .filter(({ column }) => columns.some(({ name }) => isSameName(name, column)))
        .map(({ column, label = column }) => {
          const others = ignore.filter((name) => !isSameName(name, column))
          return (
            <CheckField
              key={column}
              label={`Follow the page's ${label} filter`}
              checked={others.length === ignore.length}
              onChange={(follows) =>
                onChange({ ...tile, ignore: orNone(follows ? others : [...others, column]) })
              }
            />
          )
        })}
      {filters.map((filter, index) => (
        <div
          key={index}
          className="flex items-center justify-between rounded-md bg-accent-soft pl-2 text-xs font-medium"
        >
          <span className="truncate">{describeFilter(filter)}</span>
          <IconButton
            icon={X}
            label={`Remove filter: ${describeFilter(filter)}`}
            onClick={() => setFilters(filters.filter((other) => other !== filter))}
          />
        </div>
      ))}
      {/* React would pass the filter form's submission on to the dialog's form. */}
      <div className="-my-1 -ml-2" onSubmit={(event) => event.stopPropagation()}>
        <FilterPopover
          rows={{ dataset, filters }}
          columns={columns}
          onApply={addFilter}
          trigger={
            <Button variant="ghost" icon={ListFilter}>
              Filter this tile
            </Button>
          }
        />
      </div>
    </>
  )
}
