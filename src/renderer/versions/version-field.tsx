import { useState, type ReactNode } from 'react'

interface Props {
  label: string
  value: number
  min: number
  max: number
  onChange: (version: number) => void
}

/** Takes effect on Enter or on leaving it, and brings the number within range. */
export function VersionField({ label, value, min, max, onChange }: Props): ReactNode {
  const [draft, setDraft] = useState<string | null>(null)

  function commit(): void {
    if (draft) onChange(Math.max(min, Math.min(max, Number(draft))))
    setDraft(null)
  }

  return (
    <label className="flex items-center gap-1.5 text-xs whitespace-nowrap text-muted">
      {label}
      <input
        inputMode="numeric"
        className="control w-16 text-text tabular-nums"
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value.replace(/\D/g, ''))}
        onBlur={commit}
        onKeyDown={(event) => event.key === 'Enter' && commit()}
      />
    </label>
  )
}
