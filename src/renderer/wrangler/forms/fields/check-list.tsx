import clsx from 'clsx'
import { Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { TextField } from '../../../ui/text-field'

interface Props {
  label: string
  items: { name: string; detail: string }[]
  /** In the order ticked. */
  value: string[]
  /** Shown beside a ticked name that is not among the items. */
  absent: string
  hint?: string
  /** For a list that has its form to itself. */
  tall?: boolean
  onChange: (names: string[]) => void
  /** Under the list. */
  children?: ReactNode
}

const SEARCH_FROM = 13
const link = 'rounded-sm text-accent enabled:hover:underline disabled:text-muted'

export function CheckList({ label, items, value, absent, hint, tall, onChange, children }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const strays = value.filter((name) => items.every((item) => item.name !== name))
  const found = [...strays.map((name) => ({ name, detail: absent })), ...items].filter(({ name }) =>
    name.toLowerCase().includes(search.toLowerCase()),
  )
  const chosen = value.join(', ')
  const names = found.map(({ name }) => name)
  return (
    <div role="group" aria-label={label} className="flex min-w-0 flex-col gap-1">
      <div className="flex gap-2 text-xs">
        <span className="shrink-0 font-medium">{label}</span>
        <span title={chosen} className="flex-1 truncate text-muted">
          {chosen}
        </span>
        <button type="button" className={link} onClick={() => onChange([...new Set([...value, ...names])])}>
          All
        </button>
        <button
          type="button"
          className={link}
          onClick={() => onChange(value.filter((name) => !names.includes(name)))}
        >
          None
        </button>
      </div>
      {(items.length >= SEARCH_FROM || search) && (
        <TextField
          hideLabel
          label="Find"
          placeholder="Find"
          icon={Search}
          value={search}
          onChange={setSearch}
        />
      )}
      <div
        className={clsx(
          'overflow-y-auto rounded-md border border-border-strong bg-raised py-0.5',
          tall ? 'max-h-72' : 'max-h-36',
        )}
      >
        {found.map(({ name, detail }) => (
          <label key={name} title={name} className="flex h-6 items-center gap-2 px-2 hover:bg-hover">
            <input
              type="checkbox"
              aria-label={name || 'Empty text'}
              checked={value.includes(name)}
              onChange={({ target }) =>
                onChange(target.checked ? [...value, name] : value.filter((other) => other !== name))
              }
            />
            <span className="flex-1 truncate">{name || <i className="text-muted">Empty text</i>}</span>
            <span className="text-xs text-muted tabular-nums">{detail}</span>
          </label>
        ))}
        {found.length === 0 && (
          <p className="px-2 py-0.5 text-muted">{search ? 'Nothing matches.' : 'Nothing to choose from.'}</p>
        )}
      </div>
      {children}
      {hint && <p className="text-xs text-muted">{hint}</p>}
    </div>
  )
}
