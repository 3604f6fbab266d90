import type { ChartSpec } from '@shared/chart-spec'
import { placed } from '@shared/dashboard/layout'
import { LayoutGrid, Plus } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { Button } from '../ui/button'
import { Menu, MenuItem, MenuSeparator } from '../ui/menu'
import { EMPTY_DASHBOARD, NewDashboardDialog } from './new-dashboard-dialog'

/** Copies a chart of a table to a dashboard, and opens that. */
export function AddToDashboardButton({ spec }: { spec: ChartSpec }): ReactNode {
  const navigate = useNavigate()
  const entries = useRequest('dashboards.list', {}).data ?? []
  const save = useAction('dashboards.save')
  const [isCreating, setIsCreating] = useState(false)
  const dashboards = entries.flatMap(({ name, revision, content }) =>
    'dashboard' in content ? { name, revision, ...content } : [],
  )
  return (
    <>
      <Menu
        trigger={
          <Button icon={LayoutGrid} busy={save.isPending}>
            Add to dashboard
          </Button>
        }
      >
        {dashboards.map(({ name, revision, dashboard }) => (
          <MenuItem
            key={name}
            icon={LayoutGrid}
            onSelect={() =>
              save.mutate(
                {
                  name,
                  revision,
                  dashboard: { ...dashboard, tiles: placed([...dashboard.tiles, { chart: spec }]) },
                },
                { onSuccess: () => navigate({ screen: 'dashboard', name }) },
              )
            }
          >
            {dashboard.title}
          </MenuItem>
        ))}
        {dashboards.length > 0 && <MenuSeparator />}
        <MenuItem icon={Plus} onSelect={() => setIsCreating(true)}>
          New dashboard…
        </MenuItem>
      </Menu>
      {isCreating && (
        <NewDashboardDialog
          from={{ ...EMPTY_DASHBOARD, time_zone: spec.time_zone, tiles: placed([{ chart: spec }]) }}
          onClose={() => setIsCreating(false)}
        />
      )}
    </>
  )
}
