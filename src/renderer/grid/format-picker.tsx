import { isNumeric, type Column } from '@shared/columns'
import type { NumberFormat } from '@shared/number-format'
import { Hash } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { columnOptions } from '../chart-builder/column-options'
import { NumberFormatFields } from '../chart-builder/number-format-fields'
import { Button } from '../ui/button'
import { Popover } from '../ui/popover'
import { Select } from '../ui/select'

export type ColumnFormats = ReadonlyMap<string, NumberFormat | undefined>

interface Props {
  columns: readonly Column[]
  formats: ColumnFormats
  onChange: (formats: ColumnFormats) => void
}

/** Chooses how each column of numbers is shown. */
export function FormatPicker({ columns, formats, onChange }: Props): ReactNode {
  const [chosen, setChosen] = useState<string>()
  const numbers = columns.filter(({ kind }) => isNumeric(kind))
  const name = (numbers.find((column) => column.name === chosen) ?? numbers[0])?.name
  if (name === undefined) return null
  return (
    <Popover
      label="Formats"
      trigger={
        <Button variant="ghost" icon={Hash}>
          Formats
        </Button>
      }
    >
      <div className="flex w-64 flex-col gap-3">
        <Select label="Column" value={name} options={columnOptions(numbers)} onChange={setChosen} />
        <NumberFormatFields
          value={formats.get(name)}
          onChange={(format) => onChange(new Map(formats).set(name, format))}
        />
        <p className="text-xs text-muted">Copies, exports and a cell’s own view keep the exact value.</p>
      </div>
    </Popover>
  )
}
