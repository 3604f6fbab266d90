import { plural } from '@shared/plural'
import { History } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Button } from '../ui/button'
import { Loaded } from '../ui/loaded'
import { Popover } from '../ui/popover'
import { RelativeTime } from '../ui/relative-time'
import { TextField } from '../ui/text-field'

interface Props {
  onPick: (sql: string) => void
}

export function HistoryButton({ onPick }: Props): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  function pick(sql: string): void {
    onPick(sql)
    setIsOpen(false)
  }
  return (
    <Popover
      label="Query history"
      open={isOpen}
      onOpenChange={setIsOpen}
      trigger={
        <Button variant="ghost" icon={History}>
          History
        </Button>
      }
    >
      <PastQueries onPick={pick} />
    </Popover>
  )
}

function PastQueries({ onPick }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const history = useRequest('sql.history', {}, { staleTime: 0, gcTime: 0 })
  const clear = useAction('sql.clearHistory')
  return (
    <div className="w-120 space-y-2">
      <TextField
        label="Search the history"
        hideLabel
        placeholder="Search"
        value={search}
        onChange={setSearch}
      />
      <Loaded query={history}>
        {(queries) => {
          if (queries.length === 0)
            return <p className="p-6 text-center text-muted">Queries that you run appear here.</p>
          const matches = queries.filter(({ sql }) => sql.toLowerCase().includes(search.toLowerCase()))
          return (
            <>
              {matches.length === 0 && <p className="p-6 text-center text-muted">No query matches.</p>}
              <ul className="max-h-[55vh] overflow-y-auto">
                {matches.map(({ sql, ranAt, rows }) => (
                  <li key={sql}>
                    <button
                      type="button"
                      className="w-full rounded-md px-2 py-1.5 text-left text-xs hover:bg-hover"
                      onClick={() => onPick(sql)}
                    >
                      <span className="line-clamp-2 font-mono wrap-anywhere">{sql}</span>
                      <span className="text-muted">
                        <RelativeTime iso={ranAt} /> ·{' '}
                        {rows === null ? 'did not finish' : plural(rows, 'row')}
                      </span>
                    </button>
                  </li>
                ))}
              </ul>
              <Button
                variant="ghost"
                busy={clear.isPending}
                onClick={() => clear.mutate({}, { onSuccess: () => void history.refetch() })}
              >
                Clear history
              </Button>
            </>
          )
        }}
      </Loaded>
    </div>
  )
}
