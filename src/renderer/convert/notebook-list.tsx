import { ArrowDown, ArrowUp, NotebookText, Plus, X } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import { Button } from '../ui/button'
import { EmptyState } from '../ui/empty-state'
import { IconButton } from '../ui/icon-button'

interface Props {
  files: File[]
  onAdd: (files: File[]) => void
  onChange: (files: File[]) => void
}

export function NotebookList({ files, onAdd, onChange }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const choose = (): void => input.current?.click()

  function move(file: File, to: number): void {
    const others = files.filter((other) => other !== file)
    onChange([...others.slice(0, to), file, ...others.slice(to)])
  }

  return (
    <section aria-label="Notebooks">
      {files.length === 0 ? (
        <div className="rounded-lg border border-dashed border-border-strong">
          <EmptyState
            icon={NotebookText}
            title="Drop notebooks here"
            action={
              <Button variant="primary" onClick={choose}>
                Choose notebooks
              </Button>
            }
          >
            From Fabric, Databricks, Synapse or Jupyter, as .ipynb, .py, .sql or .json. They stay as they are.
          </EmptyState>
        </div>
      ) : (
        <>
          <div className="mb-1.5 flex items-center justify-between">
            <h3 className="font-medium">Notebooks, in the order in which they run</h3>
            <Button icon={Plus} onClick={choose}>
              Add notebooks
            </Button>
          </div>
          <ol className="max-h-40 divide-y overflow-y-auto rounded-lg border">
            {files.map((file, index) => (
              <li key={`${file.name} ${file.size}`} className="flex h-8 items-center gap-1 pr-1 pl-3">
                <span className="w-6 text-muted tabular-nums">{index + 1}</span>
                <span className="min-w-0 flex-1 truncate">{file.name}</span>
                <IconButton
                  icon={ArrowUp}
                  label={`Run ${file.name} earlier`}
                  disabled={index === 0}
                  onClick={() => move(file, index - 1)}
                />
                <IconButton
                  icon={ArrowDown}
                  label={`Run ${file.name} later`}
                  disabled={index === files.length - 1}
                  onClick={() => move(file, index + 1)}
                />
                <IconButton
                  icon={X}
                  label={`Remove ${file.name}`}
                  onClick={() => onChange(files.filter((other) => other !== file))}
                />
              </li>
            ))}
          </ol>
        </>
      )}
      <input
        ref={input}
        type="file"
        accept=".ipynb,.py,.sql,.json"
        multiple
        hidden
        onChange={({ target }) => {
          onAdd(Array.from(target.files ?? []))
          target.value = ''
        }}
      />
    </section>
  )
}
