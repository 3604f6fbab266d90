import { WandSparkles } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRemembered } from '../api/use-remembered'
import { routeKey } from '../app/history'
import { useHistory } from '../app/navigation'
import { screenOf } from '../wrangler/unsaved-steps'
import { SidebarLink } from './sidebar-link'

/** Leads back to the steps that were unsaved when Tarn last closed. */
export function UnsavedStepsLinks(): ReactNode {
  const shown = routeKey(useHistory().current)
  return useRemembered().remembered.unsavedSteps.map((entry) => {
    const to = screenOf(entry)
    const label = `Unsaved steps: ${entry.saved?.name ?? entry.from}`
    return (
      routeKey(to) !== shown && (
        <SidebarLink key={routeKey(to)} to={to} label={label} tooltip={label} icon={<WandSparkles />} />
      )
    )
  })
}
