import type { Range } from '@shared/contract/charts'
import { grainMs } from '@shared/grain'
import { CalendarDays } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { Button } from '../ui/button'
import { Popover } from '../ui/popover'
import { TextField } from '../ui/text-field'
import { formatTime } from './time-axis'

interface Props {
  view: Range
  onChange: (range: Range) => void
}

const days = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeZone: 'UTC' })

export function DateRange({ view, onChange }: Props): ReactNode {
  const [open, setOpen] = useState(false)
  const label = days.formatRange(view.from, view.to)
  return (
    <Popover
      label="Date range"
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button icon={CalendarDays} aria-label={`Date range: ${label}`} className="font-normal tabular-nums">
          {label}
        </Button>
      }
    >
      <DateForm
        view={view}
        onChange={(range) => {
          onChange(range)
          setOpen(false)
        }}
      />
    </Popover>
  )
}

export function DateForm({ view, onChange }: Props): ReactNode {
  const [from, setFrom] = useState(formatTime(view.from, 'day'))
  const [to, setTo] = useState(formatTime(view.to, 'day'))
  return (
    <form
      className="flex items-end gap-2"
      onSubmit={(event) => {
        event.preventDefault()
        onChange({ from: Date.parse(from), to: Date.parse(to) + grainMs.day - 1 })
      }}
    >
      <TextField label="From" type="date" required max="9999-12-31" value={from} onChange={setFrom} />
      <TextField label="To" type="date" required min={from} max="9999-12-31" value={to} onChange={setTo} />
      <Button type="submit" variant="primary">
        Apply
      </Button>
    </form>
  )
}
