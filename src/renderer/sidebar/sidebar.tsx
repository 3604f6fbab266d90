import type { Folder } from '@shared/contract/app'
import { ChartLine, History, LayoutDashboard, Search, SquareTerminal } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react'
import { TextField } from '../ui/text-field'
import { FolderSwitcher } from './folder-switcher'
import { HistoryButtons } from './history-buttons'
import { SidebarLink } from './sidebar-link'
import { SidebarLists } from './sidebar-lists'
import { SimulationSwitch } from './simulation-switch'
import { ThemeSwitch } from './theme-switch'
import { UnsavedStepsLinks } from './unsaved-steps-links'

const arrowSteps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 }

export function Sidebar({ folder }: { folder: Folder }): ReactNode {
  const [search, setSearch] = useState('')
  const searchBox = useRef<HTMLInputElement>(null)
  const list = useRef<HTMLDivElement>(null)
  const links = (): HTMLElement[] =>
    Array.from(list.current?.querySelectorAll<HTMLElement>('[role=link]') ?? [])

  function moveFocus(event: KeyboardEvent): void {
    const step = arrowSteps[event.key]
    if (!step) return
    event.preventDefault()
    const stops = [searchBox.current, ...links()]
    stops[stops.indexOf(event.target as HTMLElement) + step]?.focus()
  }

  return (
    <nav aria-label="Sidebar" className="flex w-60 shrink-0 flex-col border-r bg-sunken xl:w-68">
      <div className="flex h-12 shrink-0 items-center px-2">
        <FolderSwitcher folder={folder} />
        <HistoryButtons />
      </div>
      <div className="flex min-h-0 flex-1 flex-col" onKeyDown={moveFocus}>
        <TextField
          ref={searchBox}
          label="Search tables and pipelines"
          hideLabel
          icon={Search}
          type="search"
          placeholder="Search"
          className="mx-2 mb-2"
          value={search}
          onChange={setSearch}
          onKeyDown={({ key }) => key === 'Enter' && search.trim() && links()[0]?.click()}
        />
        <div ref={list} className="flex min-h-0 flex-1 flex-col">
          {!search.trim() && (
            <ul className="px-2 pb-2">
              <SidebarLink to={{ screen: 'overview' }} label="Overview" icon={<LayoutDashboard />} />
              <SidebarLink to={{ screen: 'charts' }} label="Charts" icon={<ChartLine />} />
              <SidebarLink to={{ screen: 'sql' }} label="SQL" icon={<SquareTerminal />} />
              <SidebarLink to={{ screen: 'jobs' }} label="Jobs" icon={<History />} />
              <UnsavedStepsLinks />
            </ul>
          )}
          <div className="relative flex-1 space-y-2 overflow-y-auto px-2 pb-2">
            <SidebarLists search={search.trim()} />
          </div>
        </div>
      </div>
      <SimulationSwitch />
      <ThemeSwitch />
    </nav>
  )
}
