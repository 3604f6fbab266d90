import type { ReactNode } from 'react'
import { DataGrid } from '../grid/data-grid'
import { Spinner } from '../ui/spinner'

/** Stands in for a table of large files while they are read. */
export function FirstRows({ id }: { id: string }): ReactNode {
  return (
    <>
      <p role="status" className="flex shrink-0 items-center gap-2 border-b px-5 py-2 text-muted">
        <Spinner /> These are only the first rows. The rest is being read, and may change the columns’ types.
      </p>
      <DataGrid dataset={{ kind: 'query', id }} />
    </>
  )
}
