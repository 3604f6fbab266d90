import type { Dashboard } from '@shared/dashboard/dashboard-schema'
import { startingView } from '@shared/dashboard/page-view'
import { useQueryClient } from '@tanstack/react-query'
import { useState } from 'react'
import type { InteractiveView } from './selections'

interface Chosen {
  view: InteractiveView
  /** What each tile showed when the view was chosen. */
  tiles: string[]
}

/** The filters last until the folder closes, which empties the cache. Until one is set, they follow the file. */
export function usePageView(
  name: string,
  dashboard: Dashboard,
): [InteractiveView, (view: InteractiveView | null) => void] {
  const client = useQueryClient()
  const key = ['page-view', name]
  const [chosen, setChosen] = useState(() => client.getQueryData<Chosen | null>(key) ?? null)
  const tiles = dashboard.tiles.map(({ chart, pivot }) => JSON.stringify(chart ?? pivot ?? null))

  function change(view: InteractiveView | null): void {
    const next = view && { view, tiles }
    client.setQueryDefaults(key, { gcTime: Infinity })
    client.setQueryData(key, next)
    setChosen(next)
  }
  if (!chosen) return [startingView(dashboard), change]

  // A click means nothing once its tile has been changed or has lost its place in the list.
  const stands = ({ tile }: { tile: number }): boolean => tiles[tile] === chosen.tiles[tile]
  const { view } = chosen
  return [{ ...view, selections: view.selections.filter(stands), picks: view.picks.filter(stands) }, change]
}
