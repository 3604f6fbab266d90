import type { ImportPreview, ImportSettings } from '@shared/contract/import'
import { toProblem } from '@shared/errors'
import { tableNameSchema } from '@shared/pipeline/names'
import { settingValue } from '@shared/pipeline/read-settings'
import { plural } from '@shared/plural'
import { keepPreviousData } from '@tanstack/react-query'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { faultIn } from '../save-table/table-options'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { formatBytes } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { QuestionChoices } from '../ui/question-choices'
import { Skeleton } from '../ui/skeleton'
import { Spinner } from '../ui/spinner'
import { TextField } from '../ui/text-field'
import { type Draft, previewRequest } from './draft'
import { NoticeList } from './notice-list'
import { PreviewColumns } from './preview-columns'
import { RejectedPreview } from './rejected-preview'
import { formatLabels, SettingFields } from './setting-fields'

interface Props {
  draft: Draft
  /** Fields to put before and after the table's name. */
  before: ReactNode
  after: ReactNode
  onChange: (changes: Partial<Draft>) => void
  onSplit: () => void
}

/** Shows how a file would be read, and takes corrections. */
export function NewTablePane({ draft, before, after, onChange, onSplit }: Props): ReactNode {
  const { table, corrections, names, leftOut } = draft
  const [file, ...others] = draft.files
  const query = useRequest('import.preview', previewRequest(draft), {
    placeholderData: keepPreviousData,
    gcTime: 0,
  })
  const preview = query.data
  const isUncorrected = Object.values(corrections.settings).every((value) => value === undefined)
  const first = useRequest('import.firstValues', { id: file.id }, { enabled: query.isPending, gcTime: 0 })
  const columns = preview?.columns ?? (query.isPending && isUncorrected ? first.data : null)
  const problem = query.error ? toProblem(query.error) : preview?.problem
  const nameFault = faultIn(tableNameSchema, table)

  function change(setting: string, text: string): void {
    const settings: ImportSettings = {
      ...corrections.settings,
      [setting]: text === '' ? undefined : settingValue(setting, text),
    }
    // Any other setting may give the file other columns.
    const keepsColumns = ['decimal', 'date_order', 'time_zone', 'missing'].includes(setting)
    if (keepsColumns) onChange({ corrections: { ...corrections, settings } })
    else onChange({ corrections: { settings, types: [] }, names: new Map(), leftOut: [] })
  }

  function retype(column: string, type: string): void {
    const types = [...corrections.types.filter((other) => other.column !== column), { column, type }]
    onChange({ corrections: { ...corrections, types } })
  }

  return (
    <div className="space-y-3">
      <div className="flex items-start gap-2">
        {before}
        <TextField
          label="Table name"
          className="w-56"
          value={table}
          error={nameFault && `${nameFault}.`}
          onChange={(name) => onChange({ table: name })}
        />
        {after}
      </div>
      <div className="flex items-center gap-4 border-t pt-3">
        <p className="min-w-0 flex-1 truncate text-muted">
          <span className="font-medium text-text">{file.name}</span>
          {preview?.detected && ` · ${formatLabels[preview.detected.format]}`} · {formatBytes(file.bytes)}
        </p>
        <p role="status" className="flex h-5 items-center gap-2 tabular-nums">
          {query.isFetching ? (
            <>
              <Spinner /> Reading the whole file…
            </>
          ) : (
            preview && <Counts preview={preview} leftOut={leftOut} />
          )}
        </p>
      </div>
      {others.length > 0 && (
        <div className="card flex items-center gap-3 py-2 pr-2 pl-3.5">
          <p className="line-clamp-2 min-w-0 flex-1 text-muted wrap-anywhere">
            The table also gets {plural(others.length, 'file')} with the same headers:{' '}
            {others.map(({ name }) => name).join(', ')}
          </p>
          <Button onClick={onSplit}>Make a table of each</Button>
        </div>
      )}
      {!query.isPending && (preview?.detected || !problem?.question) && (
        <SettingFields detected={preview?.detected ?? null} given={corrections.settings} onChange={change} />
      )}
      {problem?.question ? (
        <div className="rounded-lg border border-accent/30 bg-accent-soft p-3">
          <p className="mb-2 font-medium wrap-anywhere">{problem.message}</p>
          <QuestionChoices question={problem.question} onAnswer={change} />
        </div>
      ) : (
        problem && <ProblemView problem={{ ...problem, file: problem.line ? problem.file : undefined }} />
      )}
      {query.isPending && !columns && <Skeleton className="h-56" />}
      {columns && (
        <div className={clsx('space-y-4', query.isFetching && 'opacity-60')} inert={!preview}>
          {preview && <NoticeList notices={preview.notices} onRetype={retype} />}
          <PreviewColumns
            columns={columns}
            names={names}
            types={corrections.types}
            leftOut={leftOut}
            onRename={(column, name) => onChange({ names: new Map(names).set(column, name) })}
            onLeaveOut={(columns) => onChange({ leftOut: columns })}
            onRetype={retype}
          />
          {preview && <RejectedPreview preview={preview} />}
        </div>
      )}
    </div>
  )
}

function Counts({
  preview: { counts, columns },
  leftOut,
}: {
  preview: ImportPreview
  leftOut: string[]
}): ReactNode {
  if (!counts) return null
  return (
    <>
      {plural(counts.rows, 'row')} · {plural(columns.length - leftOut.length, 'column')}
      <Badge tone={counts.rejected > 0 ? 'warning' : 'neutral'}>
        {counts.rejected > 0 ? `${plural(counts.rejected, 'row')} rejected` : 'None rejected'}
      </Badge>
    </>
  )
}
