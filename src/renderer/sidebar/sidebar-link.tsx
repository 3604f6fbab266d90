import type { ReactNode } from 'react'
import { type Route, routeKey } from '../app/history'
import { useHistory } from '../app/navigation'
import { RouteLink } from '../app/route-link'

interface Props {
  to: Route
  label: string
  icon: ReactNode
  tooltip?: string
  /** At the right-hand end. */
  children?: ReactNode
}

export function SidebarLink({ to, label, icon, tooltip, children }: Props): ReactNode {
  const { current } = useHistory()
  return (
    <li data-table={to.screen === 'table' ? to.name : undefined}>
      <RouteLink
        to={to}
        title={tooltip}
        aria-current={routeKey(to) === routeKey(current) ? 'page' : undefined}
        className="flex h-7 w-full items-center gap-2 rounded-md px-2 hover:bg-hover aria-[current]:bg-accent-soft aria-[current]:font-medium"
      >
        <span className="flex text-muted">{icon}</span>
        <span className="flex-1 truncate">{label}</span>
        <span className="flex items-center gap-1 text-xs font-normal text-muted tabular-nums">
          {children}
        </span>
      </RouteLink>
    </li>
  )
}
