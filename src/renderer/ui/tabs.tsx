import { Tabs as Radix } from 'radix-ui'
import type { ReactNode } from 'react'
import { Badge } from './badge'
import { formatCount } from './format'

export interface Tab<Id extends string> {
  id: Id
  label: string
  count?: number
  content: ReactNode
}

interface Props<Id extends string> {
  label: string
  tabs: Tab<Id>[]
  value: Id
  onChange: (id: Id) => void
}

/** Fills the rest of a flex column. Only the chosen tab is mounted. */
export function Tabs<Id extends string>({ label, tabs, value, onChange }: Props<Id>): ReactNode {
  return (
    <Radix.Root
      value={value}
      onValueChange={(id) => onChange(id as Id)}
      className="flex min-h-0 flex-1 flex-col"
    >
      <Radix.List aria-label={label} className="flex shrink-0 gap-1 border-b px-3">
        {tabs.map((tab) => (
          <Radix.Trigger
            key={tab.id}
            value={tab.id}
            className="-mb-px flex h-9 items-center gap-1.5 border-b-2 border-transparent px-2 font-medium text-muted hover:text-text aria-selected:border-accent aria-selected:text-text"
          >
            {tab.label}
            {tab.count !== undefined && <Badge>{formatCount(tab.count)}</Badge>}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map((tab) => (
        <Radix.Content key={tab.id} value={tab.id} tabIndex={-1} className="min-h-0 flex-1 outline-none">
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  )
}
