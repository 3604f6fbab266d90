import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { useLineageChoice } from '../grid/use-lineage-choice'

interface Props {
  legend?: string
  hint?: string
  columns: Pick<Column, 'name'>[]
  keys: string[]
  onChange: (keys: string[]) => void
}

export function KeyPicker({
  legend = 'Keys',
  hint = 'Choose the columns that together identify a row.',
  columns,
  keys,
  onChange,
}: Props): ReactNode {
  const { listed, link } = useLineageChoice(columns, keys)
  return (
    <fieldset className="col-span-full min-w-0 space-y-1">
      <legend className="text-xs font-medium">{legend}</legend>
      <div className="grid max-h-28 grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] gap-x-3 gap-y-1 overflow-y-auto">
        {listed.map(({ name }) => (
          <label key={name} className="flex items-center gap-2">
            <input
              type="checkbox"
              checked={keys.includes(name)}
              onChange={({ target }) =>
                onChange(target.checked ? [...keys, name] : keys.filter((key) => key !== name))
              }
            />
            <span className="truncate">{name}</span>
          </label>
        ))}
      </div>
      {link}
      <p className="text-xs text-muted">{hint}</p>
    </fieldset>
  )
}
