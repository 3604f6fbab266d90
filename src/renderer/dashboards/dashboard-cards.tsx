import type { DashboardEntry } from '@shared/contract/dashboards'
import { type Dashboard, GRID_COLUMNS, kindOf, tablesOf } from '@shared/dashboard/dashboard-schema'
import { placed } from '@shared/dashboard/layout'
import { toProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import { Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { sendCommand } from '../app/commands'
import { RouteLink } from '../app/route-link'
import { FreshnessBadge } from '../freshness/freshness-badge'
import { tileLooks } from '../tile-builder/tile-looks'
import { Badge } from '../ui/badge'
import { ProblemView } from '../ui/problem-view'
import { Section } from '../ui/section'

/** The rows of a dashboard that its thumbnail shows. */
const THUMBNAIL_ROWS = 10

export function DashboardCards({ canAdd = true }: { canAdd?: boolean }): ReactNode {
  const { data: entries = [], error } = useRequest('dashboards.list', {})
  if (!canAdd && entries.length === 0) return null
  return (
    <Section title="Dashboards">
      {error && <ProblemView problem={toProblem(error)} className="mb-3" />}
      <ul className="grid grid-cols-[repeat(auto-fill,minmax(14.5rem,1fr))] gap-3">
        {entries.map((entry) => (
          <Card key={entry.name} entry={entry} />
        ))}
        <li>
          <button
            type="button"
            className="flex h-full min-h-16 w-full items-center justify-center gap-1.5 rounded-lg border border-dashed border-border-strong font-medium text-muted hover:bg-hover hover:text-text"
            onClick={() => sendCommand('new-dashboard')}
          >
            <Plus />
            New dashboard
          </button>
        </li>
      </ul>
    </Section>
  )
}

function Card({ entry: { name, content } }: { entry: DashboardEntry }): ReactNode {
  const dashboard = 'dashboard' in content ? content.dashboard : undefined
  return (
    <li className="card relative flex items-center gap-3 p-2 hover:border-border-strong">
      <Thumbnail tiles={dashboard?.tiles ?? []} />
      <div className="min-w-0 flex-1">
        <RouteLink
          to={{ screen: 'dashboard', name }}
          aria-label={`${dashboard?.title ?? name} dashboard`}
          className="block max-w-full truncate font-medium after:absolute after:inset-0"
        >
          {dashboard?.title ?? name}
        </RouteLink>
        <div className="flex h-5 items-center gap-2 text-xs whitespace-nowrap text-muted">
          {dashboard ? plural(dashboard.tiles.length, 'tile') : <Badge tone="danger">Invalid</Badge>}
          {dashboard && <FreshnessBadge tables={tablesOf(dashboard.tiles)} />}
        </div>
      </div>
    </li>
  )
}

function Thumbnail({ tiles }: Pick<Dashboard, 'tiles'>): ReactNode {
  const share = (count: number, of: number): string => `${(count / of) * 100}%`
  return (
    <div aria-hidden className="h-13 w-20 shrink-0 rounded-md bg-sunken p-0.5">
      <div className="relative h-full overflow-hidden">
        {placed(tiles).map((tile, index) => {
          const { x, y, width, height } = tile.at
          const Icon = tileLooks[kindOf(tile)].icon
          const box = {
            left: share(x, GRID_COLUMNS),
            width: share(width, GRID_COLUMNS),
            top: share(y, THUMBNAIL_ROWS),
            height: share(height, THUMBNAIL_ROWS),
          }
          return (
            <div key={index} className="absolute p-px" style={box}>
              <div className="flex h-full items-center justify-center rounded-xs bg-accent/15 text-accent">
                {height > 4 && <Icon />}
              </div>
            </div>
          )
        })}
      </div>
    </div>
  )
}
