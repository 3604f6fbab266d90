import type { Column } from '@shared/columns'
import type { RequestInput } from '@shared/contract'
import { Copy } from 'lucide-react'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { formatCount } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { toast, toastError } from '../ui/toast-store'
import { CellValue } from './cell-value'
import { indentJson } from './indent-json'

/** More would stall the window while it is laid out. */
const SHOWN_CHARACTERS = 200_000

interface Props {
  view: Pick<RequestInput<'grid.cells'>, 'dataset' | 'filters' | 'sort'>
  column: Column
  row: number
  onClose: () => void
}

/** One cell, whole. */
export function ValueDialog({ view, column, row, onClose }: Props): ReactNode {
  const cell = useRequest(
    'grid.cells',
    { ...view, columns: [column.name], offset: row, limit: 1 },
    { gcTime: 0 },
  )
  const copy = (value: string): void =>
    void navigator.clipboard.writeText(value).then(() => toast('Copied the value.'), toastError)
  return (
    <Dialog wide title={column.name} description={`Row ${formatCount(row + 1)}`} onClose={onClose}>
      <Loaded query={cell}>
        {(rows) => {
          const value = rows[0]?.[0] ?? null
          if (value === null) return <CellValue value={null} />
          const text = column.kind === 'nested' ? indentJson(value) : value
          return (
            <>
              <pre
                tabIndex={0}
                className="mb-3 max-h-[50vh] overflow-y-auto rounded-lg border bg-sunken p-3 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
              >
                {text.slice(0, SHOWN_CHARACTERS)}
              </pre>
              <div className="flex items-center gap-3 text-muted">
                <Button icon={Copy} className="text-text" onClick={() => copy(value)}>
                  Copy value
                </Button>
                {text.length > SHOWN_CHARACTERS && 'Only the beginning is shown. Copying takes all of it.'}
              </div>
            </>
          )
        }}
      </Loaded>
    </Dialog>
  )
}
