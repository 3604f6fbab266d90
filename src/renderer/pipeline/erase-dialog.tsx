import type { ErasableTable, PipelineSummary } from '@shared/contract/pipelines'
import { plural } from '@shared/plural'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { useRequest } from '../api/use-request'
import { Dialog } from '../ui/dialog'
import { formatBytes } from '../ui/format'
import { Loaded } from '../ui/loaded'
import { toast } from '../ui/toast-store'

export function EraseDialog({
  pipeline,
  onClose,
}: {
  pipeline: PipelineSummary
  onClose: () => void
}): ReactNode {
  // Never from the cache: raw files may have gone since it was last asked.
  const query = useRequest('pipelines.erasable', { pipeline: pipeline.name }, { gcTime: 0, staleTime: 0 })
  const erase = useAction('pipelines.erase', { inlineError: true })
  const tables = query.data?.map(({ name }) => name) ?? []
  const count = plural(tables.length, 'table')

  function onSuccess(): void {
    toast(`Erased ${count}`)
    onClose()
  }

  return (
    <Dialog
      title={`Erase the tables of ${pipeline.title}?`}
      description="Their versions go too, and this cannot be undone. Raw files and the pipeline stay."
      submit={{
        label: tables.length > 0 ? `Erase ${count}` : 'Erase',
        danger: true,
        disabled: tables.length === 0 || query.isFetching,
        busy: erase.isPending,
        error: erase.error,
        onSubmit: () => erase.mutate({ pipeline: pipeline.name, tables }, { onSuccess }),
      }}
      onClose={onClose}
    >
      <Loaded query={query}>
        {(erasable) =>
          erasable.length === 0 ? (
            <p className="text-muted">This pipeline has no tables to erase.</p>
          ) : (
            <ul aria-label="Tables to erase" className="-my-2 divide-y">
              {erasable.map((table) => (
                <Loss key={table.name} {...table} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Dialog>
  )
}

export function Loss({
  name,
  rows,
  bytes,
  irreplaceableRows,
  otherFiles,
  readers,
}: ErasableTable): ReactNode {
  return (
    <li className="py-1.5">
      <p className="flex justify-between gap-3">
        <span className="font-medium wrap-anywhere">{name}</span>
        <span className="shrink-0 text-muted tabular-nums">
          {plural(rows, 'row')} · {formatBytes(bytes)}
        </span>
      </p>
      {irreplaceableRows > 0 && (
        <p className="text-xs text-danger">
          {plural(irreplaceableRows, 'row')} came from files that are gone, and cannot be loaded again.
        </p>
      )}
      {otherFiles.length > 0 && (
        <p className="line-clamp-3 text-xs text-muted wrap-anywhere">
          Your own {plural(otherFiles.length, 'file')} in its folder will stay: {otherFiles.join(', ')}
        </p>
      )}
      {readers.length > 0 && <p className="text-xs text-warning">Also read by {readers.join(', ')}.</p>}
    </li>
  )
}
