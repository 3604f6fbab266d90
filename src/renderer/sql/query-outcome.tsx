import { CircleSlash, SquareTerminal } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAppEvent } from '../api/use-app-event'
import { Progress } from '../runs/progress'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { ProblemView } from '../ui/problem-view'
import { shortcutLabel } from '../ui/shortcut-label'
import { type ResultTab, ResultTabs } from './result-tabs'
import { useSqlSession } from './sql-session'

interface Props {
  onPick: (sql: string) => void
  onGoTo?: (line: number, column?: number) => void
}

/** What is under the editor: the last query's progress, error or result. */
export function QueryOutcome({ onPick, onGoTo }: Props): ReactNode {
  const { draft, query, cancel } = useSqlSession()
  const [tab, setTab] = useState<ResultTab>('rows')

  switch (query.status) {
    case 'idle':
      return (
        <EmptyState
          icon={SquareTerminal}
          title="Query this folder"
          action={!draft && <Button onClick={() => onPick('SHOW TABLES')}>Start with SHOW TABLES</Button>}
        >
          Name a table, or a file by its path in quotes. {shortcutLabel('Enter')} runs the selection, or all
          of the text.
        </EmptyState>
      )
    case 'running':
      return <Running key={query.id} id={query.id} onCancel={cancel} />
    case 'cancelled':
      return <EmptyState icon={CircleSlash} title="Query cancelled" />
    case 'failed': {
      const { line, column, file } = query.problem
      return (
        <div className="screen-body">
          <ProblemView problem={query.problem}>
            {onGoTo && line && !file && (
              <Button onClick={() => onGoTo(line, column)}>
                Go to line {line}
                {column && `, column ${column}`}
              </Button>
            )}
          </ProblemView>
        </div>
      )
    }
    case 'done':
      return <ResultTabs result={query.result} sql={query.sql} tab={tab} onTab={setTab} />
  }
}

function Running({ id, onCancel }: { id: string; onCancel: () => void }): ReactNode {
  const [fraction, setFraction] = useState<number | null>(null)
  useAppEvent('query-progress', (event) => {
    if (event.id === id) setFraction(event.fraction)
  })
  return (
    <div className="m-auto w-64 space-y-3 text-center">
      <p className="text-muted">Running…</p>
      <Progress label="Query" fraction={fraction} />
      <Button onClick={onCancel}>Cancel query</Button>
    </div>
  )
}
