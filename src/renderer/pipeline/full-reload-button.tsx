import type { PipelineSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import { RefreshCw } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useRunner } from '../runs/use-runner'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'

export function FullReloadButton({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const [isAsking, setIsAsking] = useState(false)
  const { isRunning, run } = useRunner()
  const files = pipeline.tables.reduce((sum, { source }) => sum + (source?.files ?? 0), 0)
  const emptied = pipeline.tables.filter(({ source, rows }) => source?.files === 0 && rows)

  function reload(): void {
    setIsAsking(false)
    run([pipeline.name], { full: true })
  }

  return (
    <>
      <Button
        icon={RefreshCw}
        disabled={isRunning || pipeline.error !== null}
        onClick={() => setIsAsking(true)}
      >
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
            <p>
              Every table will hold what today’s files give. Rows from files that are gone will leave it. Raw
              files are not changed.
            </p>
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
