import type { Dataset } from '@shared/contract/dataset'
import type { Filter } from '@shared/contract/grid'
import { plural } from '@shared/plural'
import { useIsFetching, useQueryClient } from '@tanstack/react-query'
import { Play, Search, SearchX, Square } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { useLineageChoice } from '../grid/use-lineage-choice'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { Loaded } from '../ui/loaded'
import { TextField } from '../ui/text-field'
import { ColumnCard } from './column-card'

const PROFILES = { queryKey: ['profile.column'] }

interface Props {
  dataset: Dataset
  onFilter: (filters: Filter[]) => void
}

/** A summary of each column of a dataset. Fills its parent. */
export function ProfileView({ dataset, onFilter }: Props): ReactNode {
  const client = useQueryClient()
  const summary = useRequest('grid.summary', { dataset, filters: [] })
  const working = useIsFetching(PROFILES) > 0
  const [search, setSearch] = useState('')
  const { listed, link } = useLineageChoice(summary.data?.columns ?? [], [])
  const [stopped, setStopped] = useState(false)

  function toggle(): void {
    setStopped(!stopped)
    if (!stopped) void client.cancelQueries(PROFILES)
  }

  return (
    <Loaded query={summary}>
      {({ columns, totalRows }) => {
        // A search finds the lineage columns too, and a query shows what it asked for.
        const isWhole = search.trim() !== '' || dataset.kind === 'query'
        const found = (isWhole ? columns : listed).filter(({ name }) =>
          name.toLowerCase().includes(search.trim().toLowerCase()),
        )
        return (
          <div className="flex h-full flex-col">
            <div className="flex shrink-0 items-center gap-3 border-b px-5 py-1.5">
              <TextField
                hideLabel
                label="Find a column"
                placeholder="Find a column"
                icon={Search}
                value={search}
                onChange={setSearch}
              />
              <p className="flex-1 truncate text-xs text-muted">
                Exact over {plural(totalRows, 'row')}. Click a bar to see its rows.
              </p>
              {!isWhole && link && <div className="flex">{link}</div>}
              {(working || stopped) && (
                <Button variant="ghost" icon={stopped ? Play : Square} onClick={toggle}>
                  {stopped ? 'Resume' : 'Stop'}
                </Button>
              )}
            </div>
            {found.length === 0 ? (
              <EmptyState icon={SearchX} title="No column matches" />
            ) : (
              <div className="grid auto-rows-max grid-cols-[repeat(auto-fill,minmax(14rem,1fr))] gap-3 overflow-y-auto p-5">
                {found.map((column) => (
                  <ColumnCard key={column.name} {...{ dataset, column, stopped, onFilter }} />
                ))}
              </div>
            )}
          </div>
        )
      }}
    </Loaded>
  )
}
