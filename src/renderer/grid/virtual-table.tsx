import { isNumeric, type Cell, type Column } from '@shared/columns'
import clsx from 'clsx'
import {
  useEffect,
  useId,
  useImperativeHandle,
  useRef,
  type AriaAttributes,
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  type Ref,
} from 'react'
import { formatCount } from '../ui/format'
import { type CellChange, ChangeSign, changeStyles } from './cell-change'
import { CellValue } from './cell-value'
import { CHARACTER_WIDTH, useColumnLayout, type PlacedColumn } from './column-layout'
import { decimalPadding } from './decimal-padding'
import { HEADER_ROW, positionAfter, type Position } from './grid-keys'
import { ResizeHandle } from './resize-handle'
import { useRowScroll } from './use-row-scroll'
import { useSelection, type CellRange } from './use-selection'

const ROW_HEIGHT = 26
const PLAIN_HEADER = { height: 44, minWidth: 0 }
const OVERSCAN_WIDTH = 300
const RESIZE_KEYS: Partial<Record<string, number>> = { '+': 40, '=': 40, '-': -40 }

export interface VirtualTableHandle {
  scrollToStart: () => void
  revealColumn: (index: number) => void
  focus: () => void
}

interface Props {
  ref?: Ref<VirtualTableHandle>
  label: string
  columns: readonly Column[]
  rowCount: number
  /** Undefined while the row is loading. */
  rowAt: (index: number) => readonly Cell[] | undefined
  /** What a value is shown as, if not as it is. Its tooltip stays exact. */
  textOf?: (value: string, column: Column) => string
  onRowsInView?: (first: number, last: number) => void
  header: (column: Column) => ReactNode
  headerSize?: { height: number; minWidth: number }
  /** What a preview does to a cell, or without a column to the whole row. */
  changeAt?: (row: number, column?: number) => CellChange | null
  sortOf?: (column: Column) => AriaAttributes['aria-sort']
  /** Enter or Space on a header. */
  onHeaderPress?: (column: Column, event: KeyboardEvent) => void
  /** Enter, Space or a double click on a cell. */
  onCellPress?: (column: Column, row: number) => void
  onCopy?: (range: CellRange, withNames: boolean) => void
  /** Narrows the other columns, so that the last is on view. */
  fitLastColumn?: boolean
}

/** An ARIA grid that draws only the cells on view. It fills its parent, and knows nothing of requests. */
export function VirtualTable({ ref, columns, rowCount, rowAt, onRowsInView, ...props }: Props): ReactNode {
  const id = useId()
  const { height: headerHeight, minWidth } = props.headerSize ?? PLAIN_HEADER
  const scroller = useRef<HTMLDivElement>(null)
  const view = useRowScroll(scroller, headerHeight + rowCount * ROW_HEIGHT)

  const bodyHeight = view.height - headerHeight
  const first = Math.floor(view.top / ROW_HEIGHT)
  const last = Math.min(rowCount, Math.ceil((view.top + bodyHeight) / ROW_HEIGHT)) - 1
  const rows = Array.from({ length: last - first + 1 }, (_, index) => rowAt(first + index))
  const texts = rows.map((cells) =>
    cells?.map((value, index) => {
      const column = columns[index]
      return value !== null && column && props.textOf ? props.textOf(value, column) : value
    }),
  )
  const paddings = columns.map(({ kind }, index) =>
    isNumeric(kind) ? decimalPadding(texts.map((cells) => cells?.[index])) : [],
  )
  const paddingAt = (offset: number, column: number): number => paddings[column]?.[offset] ?? 0
  const padded = texts.map((cells, offset) =>
    cells?.map((text, index) => text && text + ' '.repeat(paddingAt(offset, index))),
  )
  useEffect(() => onRowsInView?.(first, Math.max(first, last)), [onRowsInView, first, last])

  const gutter = Math.ceil(Math.max(2, formatCount(rowCount).length) * CHARACTER_WIDTH) + 22
  const fitWidth = props.fitLastColumn ? view.width : undefined
  const { placed: layout, resize } = useColumnLayout(columns, padded, gutter, { fitWidth, minWidth })
  const shown = layout.filter(
    ({ left, width }) =>
      left + width > view.left - OVERSCAN_WIDTH && left < view.left + view.width + OVERSCAN_WIDTH,
  )

  const end = { row: rowCount - 1, column: columns.length - 1 }
  const { active, range, select, selectAll, highlights } = useSelection(end)
  const dragging = useRef(false)
  const cellId = ({ row, column }: Position): string => `${id}-${row}-${column}`

  function moveTo(next: Position, extend: boolean): void {
    select(next, extend)
    const top = next.row * ROW_HEIGHT
    if (next.row !== HEADER_ROW)
      view.scrollTo(Math.min(top, Math.max(view.top, top + ROW_HEIGHT - bodyHeight)))
    revealColumn(next.column)
  }

  function revealColumn(index: number): void {
    const { left = 0, width = 0 } = layout[index] ?? {}
    scroller.current?.scrollTo({
      left: Math.min(left - gutter, Math.max(view.left, left + width - view.width)),
    })
  }

  useImperativeHandle(ref, () => ({
    scrollToStart: () => view.scrollTo(0),
    revealColumn,
    focus: () => scroller.current?.focus(),
  }))

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return
    const next = positionAfter(event, active, end, Math.floor(bodyHeight / ROW_HEIGHT))
    const placed = layout[active.column]
    if (!placed) return
    const shortcut = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : null
    const widening = shortcut ? undefined : RESIZE_KEYS[event.key]
    if (next) moveTo(next, event.shiftKey)
    else if (shortcut === 'a') selectAll()
    else if (shortcut === 'c' && range.bottom >= range.top) props.onCopy?.(range, event.shiftKey)
    else if (widening) resize(placed.column, placed.width + widening)
    else if (shortcut || (event.key !== 'Enter' && event.key !== ' ')) return
    else if (active.row === HEADER_ROW) props.onHeaderPress?.(placed.column, event)
    else props.onCellPress?.(placed.column, active.row)
    event.preventDefault()
  }

  const cellProps = (
    row: number,
    { index, left, width }: PlacedColumn,
    className: string,
    padding = 0,
  ): ComponentProps<'div'> => ({
    id: cellId({ row, column: index }),
    'aria-colindex': index + 2,
    // Room rather than zeros or spaces, so that the text stays as it is.
    style: { left, width, paddingRight: padding > 0 ? `calc(0.625rem + ${padding}ch)` : undefined },
    onMouseDown: ({ shiftKey }) => {
      dragging.current = row !== HEADER_ROW
      select({ row, column: index }, shiftKey && dragging.current)
    },
    onMouseEnter: ({ buttons }) => {
      dragging.current &&= buttons === 1
      if (dragging.current) select({ row, column: index }, true)
    },
    className: clsx(
      'absolute inset-y-0 border-r -outline-offset-2 outline-accent',
      active.row === row && active.column === index && 'group-focus/grid:outline-2',
      highlights({ row, column: index }) && 'bg-accent-soft',
      className,
    ),
  })

  return (
    <div
      ref={scroller}
      role="grid"
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={rowCount + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={cellId(active)}
      aria-multiselectable
      aria-busy={rows.includes(undefined)}
      onKeyDown={onKeyDown}
      className="group/grid absolute inset-0 overflow-auto bg-raised outline-none select-none [overflow-anchor:none]"
    >
      <div
        className="min-w-full"
        style={{ height: view.scrollHeight, width: layout.reduce((sum, { width }) => sum + width, gutter) }}
      >
        <div className="sticky top-0 overflow-clip" style={{ height: view.height }}>
          <div
            role="row"
            aria-rowindex={1}
            className="relative z-20 border-b bg-sunken"
            style={{ height: headerHeight }}
          >
            <div
              role="columnheader"
              aria-colindex={1}
              aria-label="Row"
              className="sticky left-0 z-10 h-full border-r bg-sunken"
              style={{ width: gutter }}
            />
            {shown.map((placed) => (
              <div
                key={placed.index}
                role="columnheader"
                aria-sort={props.sortOf?.(placed.column)}
                {...cellProps(HEADER_ROW, placed, '')}
              >
                {props.header(placed.column)}
                <ResizeHandle width={placed.width} onResize={(width) => resize(placed.column, width)} />
              </div>
            ))}
          </div>
          {rows.map((cells, offset) => {
            const row = first + offset
            return (
              <div
                key={row}
                role="row"
                aria-rowindex={row + 2}
                className="absolute inset-x-0 border-b font-mono text-xs leading-[25px] hover:bg-hover"
                style={{ top: headerHeight + row * ROW_HEIGHT - view.top, height: ROW_HEIGHT }}
              >
                <div
                  role="rowheader"
                  aria-colindex={1}
                  className="sticky left-0 z-10 border-r bg-surface px-2.5 text-right text-muted select-none"
                  style={{ width: gutter }}
                >
                  <ChangeSign change={props.changeAt?.(row)} />
                  {formatCount(row + 1)}
                </div>
                {shown.map((placed) => {
                  const change = props.changeAt?.(row, placed.index) ?? undefined
                  return (
                    <div
                      key={placed.index}
                      role="gridcell"
                      aria-description={change}
                      aria-selected={highlights({ row, column: placed.index })}
                      onDoubleClick={() => props.onCellPress?.(placed.column, row)}
                      title={cells?.[placed.index] ?? undefined}
                      {...cellProps(
                        row,
                        placed,
                        clsx(
                          'overflow-hidden px-2.5 text-ellipsis whitespace-pre',
                          isNumeric(placed.column.kind) && 'text-right',
                          change && changeStyles[change],
                        ),
                        paddingAt(offset, placed.index),
                      )}
                    >
                      <CellValue value={texts[offset]?.[placed.index]} />
                    </div>
                  )
                })}
              </div>
            )
          })}
        </div>
      </div>
    </div>
  )
}
