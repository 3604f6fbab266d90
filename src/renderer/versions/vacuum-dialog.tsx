import type { TableOutcome, Vacuumed } from '@shared/contract/upkeep'
import { fromProblem, toProblem } from '@shared/errors'
import { durationInWords, durationMs } from '@shared/pipeline/trigger-schema'
import { plural } from '@shared/plural'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import { type ReactNode, useState } from 'react'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'
import { Dialog } from '../ui/dialog'
import { formatBytes } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { Select } from '../ui/select'
import { Skeleton } from '../ui/skeleton'
import { toast } from '../ui/toast-store'
import type { Space } from './use-space'

const LISTED_FILES = 100
const RETENTIONS = ['0s', '1h', '1d', '7d', '30d']

interface Props {
  /** Without it, every table that a pipeline wrote. */
  name?: string
  space: Space
  onClose: () => void
}

/** Shows a dry run, and deletes only when asked. */
export function VacuumDialog({ name, space: { pipelines, settings }, onClose }: Props): ReactNode {
  const client = useQueryClient()
  const [retain, setRetain] = useState(settings.retain)
  const [automatic, setAutomatic] = useState(settings.automatic)
  const dryRun = useRequest('upkeep.vacuum', { table: name, dryRun: true, retain }, { gcTime: 0 })
  const plan = dryRun.data && total(dryRun.data)
  const problem = dryRun.error ? toProblem(dryRun.error) : dryRun.data?.find(({ error }) => error)?.error
  const hasFiles = Boolean(plan?.files.length)
  const changesSettings = automatic !== settings.automatic || (automatic && retain !== settings.retain)

  const vacuum = useMutation({
    async mutationFn() {
      if (changesSettings) await call('upkeep.configure', { pipelines, settings: { retain, automatic } })
      if (!hasFiles) return 'Saved.'
      const outcomes = await call('upkeep.vacuum', { table: name, dryRun: false, retain })
      const failure = outcomes.find(({ error }) => error)?.error
      if (failure) throw fromProblem(failure)
      const { files, bytes } = total(outcomes)
      return `Deleted ${sized(files.length, bytes)}.`
    },
    onSuccess(message) {
      toast(message)
      onClose()
    },
    onSettled: () => client.invalidateQueries({ queryKey: ['upkeep.space'] }),
  })

  return (
    <Dialog
      title={`Vacuum ${name ?? 'all tables'}?`}
      description="Deletes the data files that only old versions use."
      submit={{
        label: changesSettings && !hasFiles ? 'Save' : 'Delete files',
        onSubmit: () => vacuum.mutate(),
        danger: hasFiles,
        disabled: !plan || !(hasFiles || changesSettings),
        busy: vacuum.isPending,
        error: vacuum.error,
      }}
      onClose={onClose}
    >
      <div className="space-y-4">
        <Select
          label="Keep"
          value={retain}
          options={retentionOptions(settings.retain)}
          onChange={setRetain}
        />
        {problem && <ProblemView problem={problem} />}
        {plan ? <Plan {...plan} /> : !problem && <Skeleton className="h-4 w-2/3" />}
        <label className="flex items-center gap-2">
          <input
            type="checkbox"
            checked={automatic}
            onChange={(event) => setAutomatic(event.target.checked)}
          />
          Vacuum like this after every run of {pipelines.length === 1 ? pipelines[0] : 'these pipelines'}
        </label>
      </div>
    </Dialog>
  )
}

function retentionOptions(current: string): { value: string; label: string }[] {
  return [...new Set([...RETENTIONS, current])]
    .sort((a, b) => durationMs(a) - durationMs(b))
    .map((value) => ({
      value,
      label:
        durationMs(value) === 0
          ? 'Only the latest version'
          : `Versions of the last ${durationInWords(value).replace(/^1 /, '')}`,
    }))
}

function total(outcomes: TableOutcome<Vacuumed>[]): Vacuumed {
  const results = outcomes.flatMap(({ result }) => result ?? [])
  const sum = (key: Exclude<keyof Vacuumed, 'files'>): number =>
    results.reduce((all, one) => all + one[key], 0)
  return {
    files: results.flatMap(({ files }) => files),
    bytes: sum('bytes'),
    retainedFiles: sum('retainedFiles'),
    retainedBytes: sum('retainedBytes'),
  }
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
