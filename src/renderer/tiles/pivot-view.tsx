import type { PivotData, PivotKey } from '@shared/contract/dashboards'
import type { PivotSpec } from '@shared/dashboard/dashboard-schema'
import { keyLabel, pivotValueLabels } from '@shared/dashboard/tile-labels'
import { alignedFormatter, withoutNoise } from '@shared/number-format'
import clsx from 'clsx'
import { type KeyboardEvent, type ReactNode, useMemo } from 'react'

/** A cell, or with no `column` a whole row, or with no keys in `row` a whole column. */
export interface PivotPlace {
  row: PivotKey[]
  column?: PivotKey
}

interface Props {
  spec: PivotSpec
  data: PivotData
  selected?: PivotPlace
  onSelect?: (place: PivotPlace) => void
}

const CELL = 'h-6.5 border-b bg-clip-padding px-2.5'
const STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
}

export function PivotView({ spec, data: { columns, rows }, selected, onSelect }: Props): ReactNode {
  const labels = pivotValueLabels(spec)
  const formatters = useMemo(
    () =>
      spec.values.map(({ aggregate = 'sum' }, index) =>
        alignedFormatter(
          rows.flatMap(({ cells }) => cells.flatMap((cell) => cell[index] ?? [])),
          aggregate === 'sum',
          aggregate === 'count' || aggregate === 'distinct' ? undefined : spec.number_format,
        ),
      ),
    [spec, rows],
  )
  // Undefined stands for the column of totals.
  const across = spec.columns && spec.totals === false ? columns : [...columns, undefined]
  const hasValueRow = !spec.columns || labels.length > 1

  function placeProps(place: PivotPlace, isFirst = false): object {
    if (!onSelect) return {}
    const isSelected =
      selected?.row.every((key, level) => place.row[level] === key) &&
      (selected.column === undefined || selected.column === place.column)
    return {
      tabIndex: isFirst ? 0 : -1,
      'data-selected': isSelected ? '' : undefined,
      onClick: () => onSelect(place),
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    const cell = event.target as HTMLTableCellElement
    const [down, right] = STEPS[event.key] ?? []
    if (event.key === 'Enter' || event.key === ' ') cell.click()
    else if (down === undefined || right === undefined) return
    else {
      const row = cell.closest('table')?.rows[(cell.parentElement as HTMLTableRowElement).rowIndex + down]
      row?.cells[cell.cellIndex + right]?.focus()
    }
    event.preventDefault()
  }

  const corner = (
    <th
      scope="col"
      rowSpan={spec.columns && hasValueRow ? 2 : 1}
      className={clsx(CELL, 'sticky left-0 bg-raised pl-0 text-left font-medium')}
    >
      {spec.rows.map(({ column }) => column).join(' › ')}
    </th>
  )
  return (
    <div data-pivot className="h-full overflow-auto">
      <table
        aria-label={`${spec.title} values`}
        onKeyDown={onKeyDown}
        className="w-full border-separate border-spacing-0 text-right whitespace-nowrap tabular-nums [&_[data-selected]]:bg-accent-soft [&_[tabindex]]:cursor-pointer [&_[tabindex]:hover]:text-accent"
      >
        <thead className="sticky top-0 z-2 bg-raised text-xs text-muted">
          {spec.columns && (
            <tr>
              {corner}
              {across.map((column, index) => (
                <th
                  key={index}
                  scope="col"
                  colSpan={labels.length}
                  className={clsx(CELL, 'font-medium')}
                  {...placeProps({ row: [], column })}
                >
                  {column === undefined ? 'Total' : keyLabel(column, spec.columns)}
                </th>
              ))}
            </tr>
          )}
          {hasValueRow && (
            <tr>
              {!spec.columns && corner}
              {across
                .flatMap(() => labels)
                .map((label, index) => (
                  <th
                    key={index}
                    scope="col"
                    className={clsx(CELL, spec.columns ? 'font-normal' : 'font-medium')}
                  >
                    {label}
                  </th>
                ))}
            </tr>
          )}
        </thead>
        <tbody>
          {(spec.totals === false ? rows.slice(0, -1) : rows).map(({ keys, cells }, rowIndex) => (
            <tr
              key={rowIndex}
              className={clsx(
                'bg-raised hover:bg-sunken',
                keys.length < spec.rows.length && 'font-semibold',
                keys.length === 0 && 'sticky bottom-0 z-1 *:border-t *:border-b-0 *:border-border-strong',
              )}
            >
              <th
                scope="row"
                className={clsx(
                  CELL,
                  'sticky left-0 max-w-64 truncate bg-inherit text-left [font-weight:inherit]',
                )}
                style={{ paddingLeft: Math.max(0, keys.length - 1) * 14 }}
                {...placeProps({ row: keys }, rowIndex === 0)}
              >
                {keys.length === 0 ? 'Total' : keyLabel(keys.at(-1) ?? null, spec.rows[keys.length - 1])}
              </th>
              {across.map((column, place) =>
                cells[place]?.map((cell, value) => (
                  <td
                    key={`${place} ${value}`}
                    title={cell === null ? undefined : withoutNoise(cell)}
                    className={clsx(CELL, spec.columns && column === undefined && 'font-semibold')}
                    {...placeProps({ row: keys, column })}
                  >
                    {cell === null ? '' : formatters[value]?.(cell)}
                  </td>
                )),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
