import type { PageChoices } from '@shared/contract/dashboards'
import type { DateRange } from '@shared/dashboard/dashboard-schema'
import { rangeSpan } from '@shared/dashboard/page-view'
import { dayText, periodAt, type Span, spanLabel } from '@shared/dashboard/periods'
import { CalendarDays } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { DateForm } from '../charts/date-range'
import { Popover } from '../ui/popover'
import { FilterButton, OptionButton } from './filter-button'

interface Props {
  range: DateRange | undefined
  choices: PageChoices
  days: Span
  onPrepare: () => void
  onChange: (range: DateRange | undefined) => void
}

const datesOf = ({ start, end }: Span): DateRange => ({ from: dayText(start), to: dayText(end - 1) })

export function RangePicker({ range, choices, days, onPrepare, onChange }: Props): ReactNode {
  const [open, setOpen] = useState(false)
  const span = rangeSpan(range, choices)
  const shown = span ?? days
  const presets: { label: string; range?: DateRange }[] = [
    { label: 'All time' },
    ...[7, 30, 90].map((count) => ({ label: `Last ${count} days`, range: { last_days: count } })),
    ...(['month', 'quarter', 'year'] as const).map((grain) => ({
      label: `Latest ${grain}`,
      range: datesOf(periodAt(days.end - 1, grain)),
    })),
  ]
  function choose(next: DateRange | undefined): void {
    onChange(next)
    setOpen(false)
  }
  const text = span ? spanLabel(span) : 'All time'
  return (
    <Popover
      label="Date range"
      open={open}
      onOpenChange={setOpen}
      trigger={
        <FilterButton
          icon={CalendarDays}
          aria-label={`Date range: ${text}`}
          isActive={span !== null}
          onPointerEnter={onPrepare}
          onFocus={onPrepare}
        >
          {text}
        </FilterButton>
      }
    >
      <div className="-mx-1.5 -mt-1.5 mb-3 border-b pb-1.5">
        {presets.map((preset) => (
          <OptionButton
            key={preset.label}
            isChosen={JSON.stringify(preset.range) === JSON.stringify(range)}
            detail={spanLabel(rangeSpan(preset.range, choices) ?? days)}
            onClick={() => choose(preset.range)}
          >
            {preset.label}
          </OptionButton>
        ))}
      </div>
      <DateForm
        view={{ from: shown.start, to: shown.end - 1 }}
        onChange={({ from, to }) => choose(datesOf({ start: from, end: to + 1 }))}
      />
    </Popover>
  )
}
