import type { Cell } from '@shared/columns'
import type { ReactNode } from 'react'

/** Null is a tag, so that it cannot be taken for empty text or for the word. Undefined is still loading. */
export function CellValue({ value }: { value: Cell | undefined }): ReactNode {
  if (value === undefined) return <span className="inline-block h-2.5 w-2/3 rounded bg-hover" />
  if (value === null) {
    return (
      <span aria-label="null (no value)" className="rounded bg-hover px-1 font-sans text-muted italic">
        null
      </span>
    )
  }
  return value.replace(/\r?\n/g, '↵')
}
