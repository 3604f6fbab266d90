import type { PipelineSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import { RefreshCw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { RadioGroup } from '../ui/radio-group'

export function FullReloadButton({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const [isAsking, setIsAsking] = useState(false)
  const [keepRows, setKeepRows] = useState(true)
  const { isRunning, run } = useRunner()
  const files = pipeline.tables.reduce((sum, { source }) => sum + (source?.files ?? 0), 0)
  const keeping = pipeline.tables.filter(({ source }) => source?.keptRows)
  const kept = plural(
    keeping.reduce((sum, { source }) => sum + (source?.keptRows ?? 0), 0),
    'row',
  )
  const emptied = pipeline.tables.filter(
    ({ source, rows }) => source?.files === 0 && rows && !source.keptRows,
  )

  function ask(): void {
    setKeepRows(true)
    setIsAsking(true)
  }

  function reload(): void {
    setIsAsking(false)
    run([pipeline.name], { full: true, keepRows })
  }

  return (
    <>
      <Button icon={RefreshCw} disabled={isRunning || pipeline.error !== null} onClick={ask}>
        Full reload
      </Button>
      {isAsking && (
        <Dialog
          title={`Reload ${pipeline.title} in full?`}
          description={`Rebuilds ${plural(pipeline.tables.length, 'table')} from ${plural(files, 'raw file')}.`}
          submit={{ label: 'Reload', onSubmit: reload, disabled: isRunning }}
          onClose={() => setIsAsking(false)}
        >
          <div className="space-y-2">
            <p>Every table will hold what today’s files give. Raw files are not changed.</p>
            {keeping.length > 0 && (
              <RadioGroup
                legend={`Rows of files that are gone, in ${keeping.map(({ name }) => name).join(', ')}`}
                value={keepRows}
                choices={[
                  { value: true, label: `Keep the ${kept}` },
                  { value: false, label: `Drop the ${kept}. Only earlier versions will have them.` },
                ]}
                onChange={setKeepRows}
              />
            )}
            {emptied.map(({ name, rows }) => (
              <p key={name} className="font-medium text-warning wrap-anywhere">
                {name} has no files now, so it will lose its {plural(rows ?? 0, 'row')}.
              </p>
            ))}
          </div>
        </Dialog>
      )}
    </>
  )
}
