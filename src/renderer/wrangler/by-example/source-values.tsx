import type { Cell } from '@shared/columns'
import type { ReactNode } from 'react'

export function SourceValues({ values }: { values: readonly Cell[] }): ReactNode {
  return (
    <div className="flex min-w-0 flex-wrap gap-1">
      {values.map((value, index) => (
        <code
          key={index}
          className="max-h-24 overflow-y-auto rounded bg-hover px-1.5 py-0.5 font-mono text-xs whitespace-pre-wrap wrap-anywhere"
        >
          {value || <Blank value={value} />}
        </code>
      ))}
    </div>
  )
}

export function Blank({ value }: { value: Cell | undefined }): ReactNode {
  return <i className="text-muted">{value === '' ? 'empty' : 'null'}</i>
}
