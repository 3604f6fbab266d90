import type { ErasableTable } from '@shared/contract/pipelines'
import type { ReactNode } from 'react'
import { Loss } from './erase-button'

interface Props {
  tables: ErasableTable[]
  erase: boolean
  onChange: (erase: boolean) => void
}

/** Asks what becomes of the stored tables whose definition is about to go. */
export function EraseChoice({ tables, erase, onChange }: Props): ReactNode {
  if (tables.length === 0) return <p className="text-muted">Nothing is built, so no rows are lost.</p>
  const choices = [
    { erases: false, label: 'Keep the rows. They are no longer updated.' },
    { erases: true, label: 'Erase the rows, with all their versions.' },
  ]
  return (
    <fieldset className="min-w-0 space-y-1">
      <legend className="text-xs font-medium">Stored tables</legend>
      {choices.map(({ erases, label }) => (
        <label key={label} className="flex items-center gap-2">
          <input
            type="radio"
            name="erase"
            className="accent-accent"
            checked={erase === erases}
            onChange={() => onChange(erases)}
          />
          {label}
        </label>
      ))}
      <ul className="divide-y">
        {tables.map((table) => (
          <Loss key={table.name} {...table} irreplaceableRows={erase ? table.irreplaceableRows : 0} />
        ))}
      </ul>
    </fieldset>
  )
}
