import type { ErasableTable } from '@shared/contract/pipelines'
import type { ReactNode } from 'react'
import { RadioGroup } from '../ui/radio-group'
import { Loss } from './erase-dialog'

interface Props {
  tables: ErasableTable[]
  erase: boolean
  onChange: (erase: boolean) => void
}

/** Asks what becomes of the stored tables whose definition is about to go. */
export function EraseChoice({ tables, erase, onChange }: Props): ReactNode {
  if (tables.length === 0) return <p className="text-muted">Nothing is built, so no rows are lost.</p>
  const choices = [
    { value: false, label: 'Keep the rows. They are no longer updated.' },
    { value: true, label: 'Erase the rows, with all their versions.' },
  ]
  return (
    <RadioGroup legend="Stored tables" value={erase} choices={choices} onChange={onChange}>
      <ul className="divide-y">
        {tables.map((table) => (
          <Loss key={table.name} {...table} irreplaceableRows={erase ? table.irreplaceableRows : 0} />
        ))}
      </ul>
    </RadioGroup>
  )
}
