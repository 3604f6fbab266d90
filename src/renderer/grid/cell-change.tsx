import type { ReactNode } from 'react'

export type CellChange = 'added' | 'changed' | 'removed'

/** Each differs by more than its colour. */
export const changeStyles: Record<CellChange, string> = {
  added: 'bg-success/10 font-semibold text-success',
  changed: 'bg-success/10 font-semibold text-success underline decoration-dotted underline-offset-4',
  removed: 'bg-danger/10 text-danger line-through',
}

/** Goes before a row's number. */
export function ChangeSign({ change }: { change: CellChange | null | undefined }): ReactNode {
  if (!change) return null
  const isRemoved = change === 'removed'
  return (
    <span
      aria-label={change}
      className={`absolute left-1 font-bold ${isRemoved ? 'text-danger' : 'text-success'}`}
    >
      {isRemoved ? '−' : '+'}
    </span>
  )
}
