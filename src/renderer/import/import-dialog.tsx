import type { Corrections, ImportPreview, ImportSettings, StagedFile } from '@shared/contract/import'
import { toProblem } from '@shared/errors'
import { tableNameSchema } from '@shared/pipeline/names'
import { settingValue } from '@shared/pipeline/read-settings'
import { plural } from '@shared/plural'
import { keepPreviousData, useMutation } from '@tanstack/react-query'
import clsx from 'clsx'
import { type ReactNode, useRef, useState } from 'react'
import { call } from '../api/call'
import { useRequest } from '../api/use-request'
import { useNavigate } from '../app/navigation'
import { Badge } from '../ui/badge'
import { Dialog } from '../ui/dialog'
import { formatBytes } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { QuestionChoices } from '../ui/question-choices'
import { Skeleton } from '../ui/skeleton'
import { Spinner } from '../ui/spinner'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { NoticeList } from './notice-list'
import { PreviewColumns } from './preview-columns'
import { RejectedPreview } from './rejected-preview'
import { formatLabels, SettingFields } from './setting-fields'

/** Shows how a file would be read, takes corrections, and imports it. */
export function ImportDialog({ file, onClose }: { file: StagedFile; onClose: () => void }): ReactNode {
  const navigate = useNavigate()
  const [table, setTable] = useState(file.suggestedTable)
  const [corrections, setCorrections] = useState<Corrections>({ settings: {}, types: [] })
  const [names, setNames] = useState<ReadonlyMap<string, string>>(new Map())
  const importing = useRef<AbortController>(null)
  const query = useRequest(
    'import.preview',
    { id: file.id, ...corrections },
    { placeholderData: keepPreviousData, gcTime: 0 },
  )
  const preview = query.data
  const problem = query.error ? toProblem(query.error) : preview?.problem
  const nameFault = tableNameSchema.safeParse(table).error?.issues[0]?.message

  const create = useMutation({
    mutationFn() {
      importing.current = new AbortController()
      const renamed = [...names].map(([column, name]) => ({ column, name }))
      return call(
        'import.create',
        { id: file.id, table, names: renamed, ...corrections },
        importing.current.signal,
      )
    },
    onSuccess({ table: name, folder, run }) {
      toast(`Imported ${plural(run.steps[0]?.rowsOut ?? 0, 'row')}. More files like it can go in ${folder}.`)
      navigate({ screen: 'table', name })
      onClose()
    },
  })

  function change(setting: string, text: string): void {
    const settings: ImportSettings = {
      ...corrections.settings,
      [setting]: text === '' ? undefined : settingValue(setting, text),
    }
    // Any other setting may give the file other columns.
    const keepsColumns = ['decimal', 'date_order', 'time_zone', 'missing'].includes(setting)
    setCorrections({ settings, types: keepsColumns ? corrections.types : [] })
    if (!keepsColumns) setNames(new Map())
  }

  function retype(column: string, type: string): void {
    const others = corrections.types.filter((other) => other.column !== column)
    setCorrections({ ...corrections, types: [...others, { column, type }] })
  }

  return (
    <Dialog
      wide
      title="Import file"
      description={[
        file.name,
        preview?.detected && formatLabels[preview.detected.format],
        formatBytes(file.bytes),
      ]
        .filter(Boolean)
        .join(' · ')}
      submit={{
        label: 'Import',
        onSubmit: () => create.mutate(),
        disabled: !preview || query.isFetching || Boolean(problem ?? nameFault),
        busy: create.isPending,
        error: create.error,
      }}
      onClose={() => {
        importing.current?.abort()
        onClose()
      }}
    >
      <div className="space-y-4">
        <div className="flex items-start gap-4">
          <TextField
            label="Table name"
            className="w-72"
            value={table}
            error={nameFault && `${nameFault}.`}
            onChange={setTable}
          />
          <p role="status" className="mt-5 ml-auto flex h-7 items-center gap-2 tabular-nums">
            {query.isFetching ? (
              <>
                <Spinner /> Reading the whole file…
              </>
            ) : (
              preview && <Counts preview={preview} />
            )}
          </p>
        </div>
        {!query.isPending && (preview?.detected || !problem?.question) && (
          <SettingFields
            detected={preview?.detected ?? null}
            given={corrections.settings}
            onChange={change}
          />
        )}
        {problem?.question ? (
          <div className="rounded-lg border border-accent/30 bg-accent-soft p-3">
            <p className="mb-2 font-medium wrap-anywhere">{problem.message}</p>
            <QuestionChoices question={problem.question} onAnswer={change} />
          </div>
        ) : (
          problem && <ProblemView problem={{ ...problem, file: problem.line ? problem.file : undefined }} />
        )}
        {query.isPending && <Skeleton className="h-56" />}
        {preview && (
          <div className={clsx('space-y-4', query.isFetching && 'opacity-60')}>
            <NoticeList notices={preview.notices} onRetype={retype} />
            <RejectedPreview preview={preview} />
            <PreviewColumns
              columns={preview.columns}
              names={names}
              types={corrections.types}
              onRename={(column, name) => setNames(new Map(names).set(column, name))}
              onRetype={retype}
            />
          </div>
        )}
      </div>
    </Dialog>
  )
}

function Counts({ preview: { counts, columns } }: { preview: ImportPreview }): ReactNode {
  if (!counts) return null
  return (
    <>
      {plural(counts.rows, 'row')} · {plural(columns.length, 'column')}
      <Badge tone={counts.rejected > 0 ? 'warning' : 'neutral'}>
        {counts.rejected > 0 ? `${plural(counts.rejected, 'row')} rejected` : 'None rejected'}
      </Badge>
    </>
  )
}
