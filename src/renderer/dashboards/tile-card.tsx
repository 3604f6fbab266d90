import type { RowsQuery } from '@shared/contract/dashboards'
import { tablesOf, type Tile, titleOf } from '@shared/dashboard/dashboard-schema'
import { tileQuery } from '@shared/dashboard/page-view'
import { needsWarning, tileRemarks } from '@shared/dashboard/tile-labels'
import { ChartLine, Copy, Ellipsis, Pencil, Rows3, Table2, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Picker } from '../charts/chart-controls'
import { ValuesTable } from '../charts/values-table'
import { FreshnessBadge } from '../freshness/freshness-badge'
import { TileFigure } from '../tiles/tile-figure'
import { TextBody, TileFrame } from '../tiles/tile-frame'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Menu, MenuItem, MenuSeparator } from '../ui/menu'
import { RowsDialog } from './rows-dialog'
import {
  brushSelection,
  type InteractivePage,
  type InteractiveView,
  markSelection,
  pivotSelection,
  type TileSelection,
  withSelection,
} from './selections'
import { TileContent } from './tile-content'
import { useTileData } from './use-tile-data'

interface Props {
  page: InteractivePage
  tile: Tile
  index: number
  /** The handle that moves the tile by keyboard. */
  grip: ReactNode
  onView: (view: InteractiveView) => void
  /** The pointer or the focus has arrived, so a click may follow. */
  onPrepare: () => void
  onEdit: () => void
  onDuplicate: () => void
  onRemove: () => void
}

export function TileCard(props: Props): ReactNode {
  const { text } = props.tile
  if (!text) return <DataTile {...props} />
  return (
    <TileFrame title={text.title} isBare={!text.body} controls={<Actions {...props} />}>
      <TextBody body={text.body} />
    </TileFrame>
  )
}

/** Out of sight until the tile is pointed at or focused, so that the page stays calm. */
function Actions({
  grip,
  onEdit,
  onDuplicate,
  onRemove,
  children,
}: Props & { children?: ReactNode }): ReactNode {
  return (
    <div className="ml-auto flex w-0 shrink-0 overflow-hidden group-hover/tile:w-auto focus-within:w-auto has-aria-expanded:w-auto">
      {children}
      {grip}
      <Menu trigger={<IconButton icon={Ellipsis} label="Tile menu" />}>
        <MenuItem icon={Pencil} onSelect={onEdit}>
          Edit…
        </MenuItem>
        <MenuItem icon={Copy} onSelect={onDuplicate}>
          Duplicate
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Trash2} onSelect={onRemove}>
          Remove
        </MenuItem>
      </Menu>
    </div>
  )
}

function DataTile(props: Props): ReactNode {
  const { page, tile, index, onView, onPrepare } = props
  const { view, dashboard } = page
  const [mode, setMode] = useState<'figure' | 'values'>('figure')
  const [rows, setRows] = useState<RowsQuery | null>(null)
  const answer = useTileData(tileQuery(page, tile, index))
  const data = answer.result.isError ? undefined : answer.result.data?.data
  const chart = tile.chart && data?.chart && { spec: tile.chart, data: data.chart }
  const clicked = view.selections.find((selection) => selection.tile === index && !selection.isBrush)
  const select = (selection: TileSelection | null): void =>
    onView(withSelection(view, dashboard, index, selection))

  /** The rows of what is selected here, or else of the whole tile. */
  function showRows(): void {
    const picked =
      chart?.spec.picker && chart.data.choices.length > 1
        ? [{ column: chart.spec.picker, operator: 'in' as const, values: [chart.data.pick] }]
        : []
    setRows({
      ...tileQuery(page, tile, index),
      marked: { filters: clicked?.filters ?? picked, times: clicked?.times ?? [] },
    })
  }

  const controls = (
    <>
      {chart && chart.data.choices.length > 1 && (
        <Picker
          {...chart}
          view={{ pick: view.picks.find((pick) => pick.tile === index)?.value }}
          onChange={({ pick = null }) => {
            const picks = [
              ...view.picks.filter((other) => other.tile !== index),
              { tile: index, value: pick },
            ]
            onView({ ...withSelection(view, dashboard, index, null), picks })
          }}
        />
      )}
      <FreshnessBadge tables={tablesOf([tile])} />
      <Actions {...props}>
        {chart && (
          <IconButton
            icon={mode === 'values' ? ChartLine : Table2}
            label={mode === 'values' ? 'Show as chart' : 'Show as table'}
            onClick={() => setMode(mode === 'values' ? 'figure' : 'values')}
          />
        )}
        {data && !clicked && <IconButton icon={Rows3} label="Show rows" onClick={showRows} />}
      </Actions>
      {data && clicked && (
        <Button icon={Rows3} className="h-6! text-xs" onClick={showRows}>
          Show rows
        </Button>
      )}
    </>
  )

  return (
    <>
      <TileFrame
        title={titleOf(tile)}
        description={tile.chart?.description}
        isQuiet={Boolean(tile.kpi)}
        controls={controls}
        remarks={data && tileRemarks(tile, data)}
        isWarning={data && needsWarning(tile, data)}
        aria-busy={answer.result.isFetching}
        className={clicked && 'border-accent!'}
        onPointerEnter={onPrepare}
        onFocus={onPrepare}
      >
        <TileContent answer={answer}>
          {(_, figures) =>
            chart && mode === 'values' ? (
              <ValuesTable {...chart} />
            ) : (
              <TileFigure
                tile={tile}
                data={figures}
                onShowRows={showRows}
                onChart={
                  chart && {
                    selection: clicked?.marks,
                    onBrush: (range) => select(brushSelection(index, chart.spec, chart.data, range)),
                    onMarkClick: (mark, { shiftKey, ctrlKey, metaKey }) =>
                      select(
                        markSelection(
                          index,
                          chart.spec,
                          chart.data,
                          mark,
                          shiftKey || ctrlKey || metaKey ? clicked : undefined,
                        ),
                      ),
                  }
                }
                onPivot={{
                  selected: clicked?.place,
                  onSelect: (place) => tile.pivot && select(pivotSelection(index, tile.pivot, place)),
                }}
              />
            )
          }
        </TileContent>
      </TileFrame>
      {rows && <RowsDialog title={titleOf(tile)} query={rows} onClose={() => setRows(null)} />}
    </>
  )
}
