import type { StepOp } from '@shared/wrangler/step-schema'
import { Command } from 'cmdk'
import { Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { operations } from './forms'

const all = (Object.keys(operations) as StepOp[]).map((op) => ({ op, ...operations[op] }))
const groups = [...new Set(all.map(({ group }) => group))]

interface Props {
  autoFocus: boolean
  onChoose: (op: StepOp) => void
}

export function OperationList({ autoFocus, onChoose }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const words = search.toLowerCase().split(/\s+/).filter(Boolean)
  const matches = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word))
  const found = new Set([
    ...all.filter(({ label }) => matches(label)),
    ...all.filter(({ op, label, description }) => matches(`${op} ${label} ${description}`)),
  ])
  const sections =
    words.length > 0
      ? [{ heading: undefined, items: [...found] }]
      : groups.map((heading) => ({ heading, items: all.filter(({ group }) => group === heading) }))

  return (
    <Command
      label="Find an operation"
      shouldFilter={false}
      vimBindings={false}
      className="flex min-h-0 flex-1 flex-col"
    >
      <div className="relative m-2.5 flex items-center">
        <Search className="pointer-events-none absolute left-2 text-muted" />
        <Command.Input
          autoFocus={autoFocus}
          placeholder="Find an operation"
          className="control w-full pl-7"
          value={search}
          onValueChange={setSearch}
        />
      </div>
      <Command.List label="Operations" className="min-h-0 flex-1 scroll-py-1 overflow-y-auto px-1.5 pb-1.5">
        <Command.Empty className="p-4 text-center text-muted">
          No operation matches. A formula or custom SQL may do it.
        </Command.Empty>
        {sections.map(({ heading, items }) => (
          <Command.Group
            key={heading ?? ''}
            heading={
              heading && <span className="block px-2 py-1 text-xs font-medium text-muted">{heading}</span>
            }
            className="mb-1.5"
          >
            {items.map(({ op, label, description }) => (
              <Command.Item
                key={op}
                value={op}
                aria-label={label}
                title={description}
                className="cursor-pointer rounded-md px-2 py-0.75 aria-selected:bg-hover"
                onSelect={() => onChoose(op)}
              >
                {label}
                {words.length > 0 && <p className="text-xs text-muted">{description}</p>}
              </Command.Item>
            ))}
          </Command.Group>
        ))}
      </Command.List>
    </Command>
  )
}
