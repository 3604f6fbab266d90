import { Command, defaultFilter } from 'cmdk'
import { Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useCommand } from '../app/commands'
import { formatCount } from '../ui/format'
import { type PaletteEntry, usePaletteEntries } from './use-palette-entries'

/** A folder can hold thousands of tables, and drawing them all would slow each keystroke. */
const MOST_SHOWN = 50

/** Answers `search`: finds any table, pipeline or action. */
export function Palette(): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  useCommand('search', () => setIsOpen(!isOpen))
  return isOpen && <OpenPalette onClose={() => setIsOpen(false)} />
}

function OpenPalette({ onClose }: { onClose: () => void }): ReactNode {
  const [search, setSearch] = useState('')
  const matches = bestFirst(usePaletteEntries(), search.trim())
  return (
    <Command.Dialog
      open
      onOpenChange={onClose}
      label="Find a table, pipeline or action"
      loop
      shouldFilter={false}
      vimBindings={false}
      overlayClassName="fixed inset-0 z-50 bg-scrim"
      contentClassName="floating fixed inset-x-0 top-[12vh] mx-auto w-140 max-w-[92vw]"
    >
      <div className="flex items-center gap-2 border-b px-3.5">
        <Search className="text-muted" />
        <Command.Input
          placeholder="Find a table, pipeline or action"
          className="h-11 flex-1 outline-none placeholder:text-muted"
          value={search}
          onValueChange={setSearch}
        />
      </div>
      <Command.List className="max-h-[55vh] scroll-py-1.5 overflow-y-auto p-1.5">
        <Command.Empty className="p-6 text-center text-muted">Nothing matches.</Command.Empty>
        {matches.slice(0, MOST_SHOWN).map(({ label, kind, alias, icon, choose }) => (
          <Command.Item
            key={`${kind}/${label}/${alias}`}
            value={`${kind}/${label}/${alias}`}
            className="flex h-8 cursor-default items-center gap-2 rounded-md px-2 aria-selected:bg-accent-soft"
            onSelect={() => {
              onClose()
              choose()
            }}
          >
            <span className="flex text-muted">{icon}</span>
            <span className="flex-1 truncate">{label}</span>
            <span className="text-xs text-muted">{kind}</span>
          </Command.Item>
        ))}
      </Command.List>
      {matches.length > MOST_SHOWN && (
        <p className="border-t px-3.5 py-2 text-xs text-muted">
          Type to find {formatCount(matches.length - MOST_SHOWN)} more.
        </p>
      )}
    </Command.Dialog>
  )
}

function bestFirst(entries: PaletteEntry[], search: string): PaletteEntry[] {
  if (!search) return entries
  return entries
    .map((entry) => ({
      entry,
      score: Math.max(defaultFilter(entry.label, search), defaultFilter(entry.alias ?? '', search)),
    }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry)
}
