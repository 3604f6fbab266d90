import type { Vacuumed } from '@shared/contract/upkeep'
import { toProblem } from '@shared/errors'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Dialog } from '../ui/dialog'
import { formatBytes } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { Skeleton } from '../ui/skeleton'
import { toast } from '../ui/toast-store'

const LISTED_FILES = 100

/** Shows a dry run, and deletes only when asked. */
export function VacuumDialog({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const dryRun = useRequest('upkeep.vacuum', { table: name, dryRun: true }, { gcTime: 0 })
  const vacuum = useAction('upkeep.vacuum', { inlineError: true })
  const plan = dryRun.data?.[0]?.result
  const problem = dryRun.error ? toProblem(dryRun.error) : (vacuum.data ?? dryRun.data)?.[0]?.error

  function submit(): void {
    if (!plan?.files.length) return
    vacuum.mutate(
      { table: name, dryRun: false },
      {
        onSuccess([outcome]) {
          if (!outcome?.result) return
          toast(`Deleted ${sized(outcome.result.files.length, outcome.result.bytes)}.`)
          onClose()
        },
      },
    )
  }

  return (
    <Dialog
      title={`Vacuum ${name}?`}
      description="Deletes data files that the table has not used for seven days."
      submit={{
        label: 'Delete files',
        onSubmit: submit,
        danger: true,
        disabled: !plan?.files.length,
        busy: vacuum.isPending,
        error: vacuum.error,
      }}
      onClose={onClose}
    >
      {problem ? (
        <ProblemView problem={problem} />
      ) : plan ? (
        <Plan {...plan} />
      ) : (
        <Skeleton className="h-4 w-2/3" />
      )}
    </Dialog>
  )
}

function Plan({ files, bytes, retainedFiles, retainedBytes }: Vacuumed): ReactNode {
  return (
    <div className="space-y-3">
      {files.length === 0 ? (
        <p>There is nothing to delete.</p>
      ) : (
        <>
          <p>
            {sized(files.length, bytes)} will be deleted. An old version that needs a deleted file can no
            longer be read or restored. The latest version and the raw files stay as they are.
          </p>
          <ul
            aria-label="Files to delete"
            tabIndex={0}
            className="max-h-40 overflow-auto rounded-lg bg-sunken p-3 font-mono text-xs whitespace-nowrap"
          >
            {files.slice(0, LISTED_FILES).map((file) => (
              <li key={file}>{file.split('/').slice(2).join('/')}</li>
            ))}
            {files.length > LISTED_FILES && <li>and {plural(files.length - LISTED_FILES, 'other')}</li>}
          </ul>
        </>
      )}
      {retainedFiles > 0 && (
        <p className="text-muted">Unused, but too recent to delete: {sized(retainedFiles, retainedBytes)}.</p>
      )}
    </div>
  )
}

function sized(files: number, bytes: number): string {
  return `${plural(files, 'file')} (${formatBytes(bytes)})`
}
