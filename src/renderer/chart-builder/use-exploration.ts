import type { ChartSpec } from '@shared/chart-spec'
import type { Filter } from '@shared/filter'
import { useState } from 'react'

/** What the tabs of one table or result share, and keep while the user moves between them. */
export interface Exploration {
  filters: Filter[]
  onFilters: (filters: Filter[]) => void
  /** The chart's settings, and the table and columns that they were chosen for. */
  draft: { madeFor: string; spec: ChartSpec } | undefined
  onDraft: (draft: Exploration['draft']) => void
}

const NO_FILTERS: Filter[] = []

/** The filters last for as long as `rowsKey` does. */
export function useExploration(rowsKey: string): Exploration {
  const [filtered, setFiltered] = useState({ rowsKey, filters: NO_FILTERS })
  const [draft, onDraft] = useState<Exploration['draft']>()
  return {
    filters: filtered.rowsKey === rowsKey ? filtered.filters : NO_FILTERS,
    onFilters: (filters) => setFiltered({ rowsKey, filters }),
    draft,
    onDraft,
  }
}
