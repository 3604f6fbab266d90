import type { ChartSpec } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import type { ChartRows } from '@shared/contract/charts'
import { toProblem } from '@shared/errors'
import { useState, type ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { ChartCard } from '../charts/chart-card'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { ChartFields } from './chart-fields'
import { tidied, titleFor } from './edit-spec'

interface Props {
  /** An empty title follows the columns. */
  initial: ChartSpec
  columns: Column[]
  rows?: ChartRows
  sql?: string
  /** The saved chart to change. */
  name?: string
  onClose?: () => void
}

/** The settings of a chart, beside the chart that they give. */
export function ChartEditor({ initial, columns, rows, sql, name, onClose }: Props): ReactNode {
  const [draft, setDraft] = useState(initial)
  const [title, setTitle] = useState(initial.title)
  const save = useAction('savedCharts.save', { inlineError: true })
  const spec = { ...tidied(draft), title: title.trim() || titleFor(draft) }

  function onSuccess({ file }: { file: string }): void {
    toast(onClose ? `Saved ${file}` : `Saved ${file}. Find it under Charts.`)
    onClose?.()
  }

  return (
    <div className="flex h-full min-h-0 min-w-0 flex-1">
      <form
        aria-label="Chart settings"
        className="flex w-60 shrink-0 flex-col gap-3 overflow-y-auto border-r p-3 *:shrink-0"
        onSubmit={(event) => {
          event.preventDefault()
          save.mutate({ name, spec, sql }, { onSuccess })
        }}
      >
        <ChartFields spec={draft} columns={columns} onChange={setDraft} />
        <TextField label="Title" value={title} placeholder={titleFor(draft)} onChange={setTitle} />
        <div className="flex gap-2">
          <Button type="submit" variant="primary" busy={save.isPending} className="grow">
            Save chart
          </Button>
          {onClose && <Button onClick={onClose}>Cancel</Button>}
        </div>
      </form>
      <div className="min-w-0 flex-1 space-y-3 overflow-y-auto p-3">
        {save.error && <ProblemView problem={toProblem(save.error)} />}
        {/* A zoom, and the points on view, mean nothing under other settings. */}
        <ChartCard key={JSON.stringify(draft)} spec={spec} rows={rows} awaitsPipeline={false} />
      </div>
    </div>
  )
}
