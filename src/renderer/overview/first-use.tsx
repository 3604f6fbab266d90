import { FileUp, NotebookText, Plus, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import { sendCommand } from '../app/commands'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'

const steps = [
  ['Add a pipeline', 'A template is copied into this folder as plain YAML and SQL.'],
  ['Give it files', 'Put raw files where it looks, or point it at ones already here.'],
  ['Press Run', 'Tarn builds the tables. Your raw files are never changed.'],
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
              <Button variant="primary" icon={Plus} onClick={() => sendCommand('add-pipeline')}>
                Add pipeline
              </Button>
              <Button icon={FileUp} onClick={() => sendCommand('import-file')}>
                Import file
              </Button>
              <Button icon={NotebookText} onClick={() => sendCommand('convert-notebooks')}>
                Convert notebooks
              </Button>
            </>
          }
        >
          {hasTables && 'Browse this folder’s tables in the sidebar. '}A pipeline turns raw files into bronze,
          silver and gold tables.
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
