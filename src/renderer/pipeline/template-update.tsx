import type { OutdatedPipeline, TemplateUpdate } from '@shared/contract/templates'
import clsx from 'clsx'
import { CircleArrowUp } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Loaded } from '../ui/loaded'
import { toast } from '../ui/toast-store'

const LINE_LOOKS: Record<string, string> = {
  '+': 'bg-success/10',
  '-': 'bg-danger/10',
  '@': 'bg-sunken text-muted',
}

/** Says that the pipeline's template has a newer version, if it has. */
export function TemplateUpdateNotice({ pipeline }: { pipeline: string }): ReactNode {
  const [isAsking, setIsAsking] = useState(false)
  const outdated = useRequest('templates.outdated', {}).data?.find((each) => each.pipeline === pipeline)
  if (!outdated) return null
  return (
    <div role="note" className="card flex items-center gap-2.5 py-2 pr-2 pl-3.5">
      <CircleArrowUp className="text-accent" />
      <p className="min-w-0 flex-1">
        <span className="font-medium">Its template has a newer version.</span>{' '}
        <span className="text-muted">{outdated.improvements[0]}</span>
      </p>
      <Button onClick={() => setIsAsking(true)}>Review update…</Button>
      {isAsking && <UpdateDialog outdated={outdated} onClose={() => setIsAsking(false)} />}
    </div>
  )
}

function UpdateDialog({ outdated, onClose }: { outdated: OutdatedPipeline; onClose: () => void }): ReactNode {
  const { pipeline, template, improvements } = outdated
  // Never from the cache: the files may have been edited since it was last asked.
  const query = useRequest('templates.previewUpdate', { pipeline }, { gcTime: 0, staleTime: 0 })
  const update = useAction('templates.update', { inlineError: true })

  // The promise outlives the dialog, which leaves with its notice as soon as the pipeline is up to date.
  const submit = (): void =>
    void update.mutateAsync({ pipeline, revision: query.data?.revision ?? '' }).then(
      () => toast(`Updated ${pipeline}. Run it to rebuild what changed.`),
      () => query.refetch(),
    )

  return (
    <Dialog
      wide
      title={`Update from the template ${template}?`}
      description="Your parameters, mappings and edits stay. No table changes until the next run."
      submit={{
        label: 'Update',
        onSubmit: submit,
        disabled: !query.isSuccess,
        busy: update.isPending,
        error: update.error,
      }}
      onClose={onClose}
    >
      <ul className="mb-4 list-disc space-y-0.5 pl-4">
        {improvements.map((improvement) => (
          <li key={improvement}>{improvement}</li>
        ))}
      </ul>
      <Loaded query={query}>{(preview) => <Difference {...preview} />}</Loaded>
    </Dialog>
  )
}

function Difference({ files, conflicts }: TemplateUpdate): ReactNode {
  return (
    <div className="space-y-2">
      {conflicts.map((conflict) => (
        <p key={conflict} className="text-warning wrap-anywhere">
          {conflict}
        </p>
      ))}
      {files.map(({ file, isNew, diff }) => (
        <details key={file} open={!isNew} className="card overflow-hidden">
          <summary className="cursor-pointer px-3 py-1.5 -outline-offset-2">
            <span className="mr-2 font-mono text-xs wrap-anywhere">{file}</span>
            {isNew && <Badge tone="accent">New</Badge>}
          </summary>
          <div className="border-t font-mono text-xs whitespace-pre-wrap wrap-anywhere">
            {diff.split('\n').map((line, index) => (
              <div key={index} className={clsx('px-3', LINE_LOOKS[line.charAt(0)])}>
                {line}
              </div>
            ))}
          </div>
        </details>
      ))}
    </div>
  )
}
