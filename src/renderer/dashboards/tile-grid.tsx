import { GRID_COLUMNS } from '@shared/dashboard/dashboard-schema'
import { inReadingOrder, type PlacedTile, ROW_HEIGHT, TILE_GAP } from '@shared/dashboard/layout'
import { Move } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react'
import GridLayout, { type Layout } from 'react-grid-layout'
import 'react-grid-layout/css/styles.css'
import { useSize } from '../charts/use-size'
import { IconButton } from '../ui/icon-button'
import { describePlace, layoutOf, stepped, withLayout } from './grid-places'
import './tile-grid.css'

interface Props {
  tiles: PlacedTile[]
  onChange: (tiles: PlacedTile[]) => void
  children: (tile: PlacedTile, index: number, grip: ReactNode) => ReactNode
}

const GRID = {
  cols: GRID_COLUMNS,
  rowHeight: ROW_HEIGHT,
  margin: [TILE_GAP, TILE_GAP],
  containerPadding: [0, 0],
} as const
const DRAG = {
  handle: '[data-tile-header]',
  cancel: 'select, button:not([data-grip])',
  enableUserSelectHack: false,
}
const RESIZE = { enableUserSelectHack: false }
const STEPS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

/** Tiles move by their headers and resize by their corners. They are in reading order for the keyboard. */
export function TileGrid({ tiles, onChange, children }: Props): ReactNode {
  const [measure, size] = useSize()
  const [announcement, setAnnouncement] = useState('')
  const layout = useMemo(() => layoutOf(tiles), [tiles])
  const shown = withLayout(tiles, layout)

  function apply(next: Layout): PlacedTile[] {
    const moved = withLayout(tiles, next)
    if (JSON.stringify(moved) !== JSON.stringify(shown)) onChange(moved)
    return moved
  }

  function onKey(index: number, event: KeyboardEvent): void {
    const step = STEPS[event.key]
    if (!step) return
    event.preventDefault()
    const place = apply(stepped(layout, index, step, event.shiftKey))[index]?.at
    if (place) setAnnouncement(describePlace(place))
  }

  return (
    <div ref={measure} className="tile-grid isolate min-h-px">
      {size && (
        <GridLayout
          width={size.width}
          layout={layout}
          gridConfig={GRID}
          dragConfig={DRAG}
          resizeConfig={RESIZE}
          onDragStop={apply}
          onResizeStop={apply}
        >
          {inReadingOrder(shown.map((tile, index) => ({ tile, index, at: tile.at }))).map(
            ({ tile, index }) => (
              <div key={index}>
                {children(
                  tile,
                  index,
                  <IconButton
                    data-grip
                    icon={Move}
                    label="Move: drag, or use the arrow keys. With Shift they resize."
                    className="cursor-grab"
                    onKeyDown={(event) => onKey(index, event)}
                  />,
                )}
              </div>
            ),
          )}
        </GridLayout>
      )}
      <p aria-live="polite" className="sr-only">
        {announcement}
      </p>
    </div>
  )
}
