import type { ReactNode } from 'react'

interface Props {
  label: string
  checked?: boolean
  /** Off is `undefined`, which leaves the key out of the saved step. */
  onChange: (checked: true | undefined) => void
}

export function CheckField({ label, checked = false, onChange }: Props): ReactNode {
  return (
    <label className="flex items-center gap-2">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked || undefined)}
      />
      {label}
    </label>
  )
}
