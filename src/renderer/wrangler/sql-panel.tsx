import { ChevronDown, ChevronRight, Copy, FileCode } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { SqlEditor } from '../editor/sql-editor'
import { Button } from '../ui/button'
import { toast, toastError } from '../ui/toast-store'

interface Props {
  sql: string
  /** Absent while the SQL is not that of all the steps. */
  onConvert: (() => void) | undefined
}

export function SqlPanel({ sql, onConvert }: Props): ReactNode {
  const [isOpen, setIsOpen] = useState(true)
  const copy = (): void =>
    void navigator.clipboard.writeText(sql).then(() => toast('Copied the SQL.'), toastError)
  return (
    <section aria-label="SQL" className="shrink-0 border-t">
      <div className="flex h-8 items-center bg-sunken px-1 text-xs">
        <Button
          variant="ghost"
          icon={isOpen ? ChevronDown : ChevronRight}
          aria-expanded={isOpen}
          className="mr-auto"
          onClick={() => setIsOpen(!isOpen)}
        >
          SQL
        </Button>
        <Button variant="ghost" icon={Copy} onClick={copy}>
          Copy SQL
        </Button>
        <Button variant="ghost" icon={FileCode} disabled={!onConvert} onClick={onConvert}>
          Use as definition
        </Button>
      </div>
      {isOpen && (
        <div className="h-[20vh] border-t">
          <SqlEditor label="Generated SQL" value={sql} />
        </div>
      )}
    </section>
  )
}
