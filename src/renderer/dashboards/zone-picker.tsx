import { Globe, Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Popover } from '../ui/popover'
import { TextField } from '../ui/text-field'
import { FilterButton, OptionButton } from './filter-button'

interface Props {
  zone: string
  onChange: (zone: string) => void
}

const labelOf = (zone: string): string => zone.replaceAll('_', ' ')

export function ZonePicker({ zone, onChange }: Props): ReactNode {
  const [open, setOpen] = useState(false)
  return (
    <Popover
      label="Time zone"
      open={open}
      onOpenChange={setOpen}
      trigger={
        <FilterButton icon={Globe} aria-label={`Time zone: ${labelOf(zone)}`} isActive={false}>
          {labelOf(zone)}
        </FilterButton>
      }
    >
      <ZoneList
        zone={zone}
        onChange={(chosen) => {
          onChange(chosen)
          setOpen(false)
        }}
      />
    </Popover>
  )
}

function ZoneList({ zone, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const own = new Intl.DateTimeFormat().resolvedOptions().timeZone
  const found = [...new Set([zone, 'UTC', own, ...Intl.supportedValuesOf('timeZone')])].filter((name) =>
    labelOf(name).toLowerCase().includes(labelOf(search).trim().toLowerCase()),
  )
  return (
    <div className="-m-1.5 flex w-72 flex-col gap-1.5">
      <TextField
        hideLabel
        label="Find a zone"
        placeholder="Find a zone by its city"
        icon={Search}
        value={search}
        onChange={setSearch}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !found[0]) return
          // The focus returns to the button, which the same key would press.
          event.preventDefault()
          onChange(found[0])
        }}
      />
      <div className="max-h-72 overflow-y-auto">
        {found.map((name) => (
          <OptionButton
            key={name}
            isChosen={name === zone}
            detail={name === own ? 'This computer' : undefined}
            onClick={() => onChange(name)}
          >
            {labelOf(name)}
          </OptionButton>
        ))}
        {found.length === 0 && <p className="p-1.5 text-muted">Nothing matches.</p>}
      </div>
    </div>
  )
}
