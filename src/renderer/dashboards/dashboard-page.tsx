import type { DashboardEntry } from '@shared/contract/dashboards'
import {
  type Dashboard,
  kindOf,
  tableOf,
  type Tile,
  type TileKind,
  tileKinds,
} from '@shared/dashboard/dashboard-schema'
import { placed } from '@shared/dashboard/layout'
import { choicesQuery } from '@shared/dashboard/page-view'
import { keepPreviousData } from '@tanstack/react-query'
import { LayoutGrid, Undo2 } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { useRequest } from '../api/use-request'
import { TileDialog } from '../tile-builder/tile-dialog'
import { tileLooks } from '../tile-builder/tile-looks'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { IconButton } from '../ui/icon-button'
import { Loaded } from '../ui/loaded'
import { ScreenHeader } from '../ui/screen-header'
import { DashboardMenu } from './dashboard-menu'
import { ExportMenu } from './export-menu'
import { PageFilters } from './page-filters'
import type { InteractivePage, InteractiveView } from './selections'
import { TileCard } from './tile-card'
import { TileGrid } from './tile-grid'
import { useDashboardEditor } from './use-dashboard-editor'
import { usePageView } from './use-page-view'
import { nextFilterOf, usePreparation } from './use-preparation'

/** A new tile of a kind, or the tile at an index. */
type Editing = TileKind | number

export function DashboardPage({ entry, saved }: { entry: DashboardEntry; saved: Dashboard }): ReactNode {
  const { dashboard, change, undo } = useDashboardEditor(entry.name, saved)
  const [view, setView] = usePageView(entry.name, dashboard)
  const [editing, setEditing] = useState<Editing | null>(null)
  const [added, setAdded] = useState<number | null>(null)
  const choices = useRequest('tiles.choices', choicesQuery(dashboard, view), {
    placeholderData: keepPreviousData,
  })
  const page = choices.data && { dashboard, view, choices: choices.data }
  const edited = typeof editing === 'number' ? dashboard.tiles[editing] : undefined

  function saveTile(tile: Tile): void {
    const tiles = placed(dashboard.tiles)
    change({
      ...dashboard,
      tiles: placed(
        edited
          ? tiles.map((old, index) => (index === editing ? { ...tile, at: old.at } : old))
          : [...tiles, tile],
      ),
    })
    setAdded(edited ? null : tiles.length)
    setEditing(null)
  }

  return (
    <>
      <ScreenHeader title={dashboard.title}>
        {undo && <IconButton icon={Undo2} label="Undo" onClick={undo} />}
        <div role="group" aria-label="Add a tile" className="flex items-center">
          <span className="mr-1 ml-2 text-muted">Add</span>
          {tileKinds.map((kind) => (
            <Button
              key={kind}
              variant="ghost"
              icon={tileLooks[kind].icon}
              aria-label={`Add ${tileLooks[kind].noun}`}
              className="px-2! text-text!"
              onClick={() => setEditing(kind)}
            >
              {tileLooks[kind].label}
            </Button>
          ))}
        </div>
        <ExportMenu name={entry.name} view={view} disabled={dashboard.tiles.length === 0} />
        <DashboardMenu entry={entry} dashboard={dashboard} onChange={change} />
      </ScreenHeader>
      {dashboard.tiles.length === 0 ? (
        <EmptyState
          icon={LayoutGrid}
          title="An empty dashboard"
          action={tileKinds.map((kind) => (
            <Button key={kind} icon={tileLooks[kind].icon} onClick={() => setEditing(kind)}>
              {tileLooks[kind].label}
            </Button>
          ))}
        >
          Add a first tile. Tarn suggests one from your tables, and you can change anything about it.
        </EmptyState>
      ) : (
        <Loaded query={choices}>
          {() =>
            page && <Tiles page={page} added={added} onView={setView} onChange={change} onEdit={setEditing} />
          }
        </Loaded>
      )}
      {editing !== null && (
        <TileDialog
          kind={edited ? kindOf(edited) : (editing as TileKind)}
          initial={edited}
          dashboard={dashboard}
          timeZone={view.timeZone}
          lastTable={dashboard.tiles.map(tableOf).findLast(Boolean)}
          onSave={saveTile}
          onClose={() => setEditing(null)}
        />
      )}
    </>
  )
}

interface TilesProps {
  page: InteractivePage
  /** The tile to scroll to once it appears. */
  added: number | null
  onView: (view: InteractiveView | null) => void
  onChange: (dashboard: Dashboard) => void
  onEdit: (index: number) => void
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

function Tiles({ page, added, onView, onChange, onEdit }: TilesProps): ReactNode {
  const { dashboard } = page
  const prepare = usePreparation(page)
  const tiles = useMemo(() => placed(dashboard.tiles), [dashboard.tiles])
  const setTiles = (next: Tile[]): void => onChange({ ...dashboard, tiles: placed(next) })
  return (
    <>
      <PageFilters page={page} onView={onView} onChange={onChange} onPrepare={prepare} />
      <div className="relative min-h-0 flex-1 overflow-x-hidden overflow-y-scroll bg-sunken/50 py-4 pr-2 pl-5">
        {dashboard.description && <p className="-mt-1 mb-3 text-muted">{dashboard.description}</p>}
        <TileGrid tiles={tiles} onChange={setTiles}>
          {(tile, index, grip) => (
            <div ref={index === added ? reveal : undefined} className="h-full scroll-my-4">
              <TileCard
                key={JSON.stringify({ ...tile, at: null })}
                {...{ page, tile, index, grip, onView }}
                onPrepare={() => prepare(nextFilterOf(tile))}
                onEdit={() => onEdit(index)}
                onDuplicate={() => setTiles([...tiles, { ...tile, at: undefined }])}
                onRemove={() => setTiles(tiles.filter((_, other) => other !== index))}
              />
            </div>
          )}
        </TileGrid>
      </div>
    </>
  )
}
