import type { PipelineSummary } from '@shared/contract/pipelines'
import { Server } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { download } from '../export/download'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'

export function SparkExportButton({ pipeline }: { pipeline: PipelineSummary }): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  const isUnfit = pipeline.error !== null || pipeline.tables.length === 0
  return (
    <>
      <Button icon={Server} title="Export to Spark" disabled={isUnfit} onClick={() => setIsOpen(true)}>
        {/* In a narrow window the pipeline's title needs the room. */}
        <span className="max-xl:sr-only">Export to Spark</span>
      </Button>
      {isOpen && <SparkExportDialog pipeline={pipeline.name} onClose={() => setIsOpen(false)} />}
    </>
  )
}

function SparkExportDialog({ pipeline, onClose }: { pipeline: string; onClose: () => void }): ReactNode {
  const { mutate, data: job, error, isPending } = useAction('export.spark', { inlineError: true })

  function start(): void {
    mutate({ pipeline }, { onSuccess: (made) => made?.download && download(made.download, made.place) })
  }

  return (
    <Dialog
      title="Export to Spark"
      description="Builds the same Delta tables on a cluster, from the same SQL."
      submit={job ? undefined : { label: 'Export', onSubmit: start, busy: isPending, error }}
      onClose={onClose}
    >
      <div className="space-y-3">
        <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-1">
          <dt className="font-mono">job.py</dt>
          <dd>For spark-submit, with the lakehouse’s path or URI</dd>
          <dt className="font-mono">job.ipynb</dt>
          <dd>A notebook for Fabric, Databricks or Synapse</dd>
        </dl>
        {job ? (
          <div role="status" className="space-y-2 border-t pt-3 wrap-anywhere">
            <p className="font-medium">
              {job.download ? 'Downloaded as' : 'Saved in'} {job.place}
            </p>
            {job.warnings.map((warning) => (
              <p key={warning} className="text-warning">
                {warning}
              </p>
            ))}
          </div>
        ) : (
          <p className="text-muted">
            Today’s parameters are written into the job. Exporting needs Python with sqlglot on this computer.
          </p>
        )}
      </div>
    </Dialog>
  )
}
