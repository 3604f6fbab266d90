import { FileUp, NotebookText, Plus, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import { sendCommand } from '../app/commands'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'

const steps = [
  ['Drop your files', 'CSV, JSON, Parquet or Excel. They become tables in one pipeline.'],
  ['Clean and join', 'Press Wrangle on a table, and shape it by clicking, or write SQL.'],
  ['Build a dashboard', 'Add charts and pivot tables, and hand it over as one file.'],
] as const

export function FirstUse({ hasTables }: { hasTables: boolean }): ReactNode {
  return (
    <div className="m-auto max-w-2xl pb-10">
      <div>
        <EmptyState
          icon={Workflow}
          title="No pipelines yet"
          action={
            <>
              <Button variant="primary" icon={FileUp} onClick={() => sendCommand('import-file')}>
                Import file
              </Button>
              <Button icon={Plus} onClick={() => sendCommand('add-pipeline')}>
                Add pipeline
              </Button>
              <Button icon={NotebookText} onClick={() => sendCommand('convert-notebooks')}>
                Convert notebooks
              </Button>
            </>
          }
        >
          {hasTables && 'Browse this folder’s tables in the sidebar. '}Drop files anywhere on this window to
          start one, or add one from a template.
        </EmptyState>
      </div>
      <ol className="card grid grid-cols-3 divide-x">
        {steps.map(([title, text], index) => (
          <li key={title} className="p-4">
            <p className="mb-1 flex items-center gap-2 font-medium">
              <span className="grid size-5 place-items-center rounded-full bg-accent-soft text-xs text-accent">
                {index + 1}
              </span>
              {title}
            </p>
            <p className="text-muted">{text}</p>
          </li>
        ))}
      </ol>
    </div>
  )
}
