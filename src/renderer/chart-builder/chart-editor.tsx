import { titleFor } from '@shared/chart-labels'
import type { ChartSpec } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import type { ChartRows } from '@shared/contract/charts'
import { toProblem } from '@shared/errors'
import type { Filter } from '@shared/filter'
import { useQueryClient } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useAction } from '../api/use-action'
import { ChartCard } from '../charts/chart-card'
import { chartQuery } from '../charts/use-chart'
import { AddToDashboardButton } from '../dashboards/add-to-dashboard-button'
import { FilterBar } from '../grid/filter-bar'
import { Button } from '../ui/button'
import { ProblemView } from '../ui/problem-view'
import { TextField } from '../ui/text-field'
import { toast } from '../ui/toast-store'
import { ChartFields } from './chart-fields'
import { tidied } from './edit-spec'

interface Props {
  /** An empty title follows the columns. */
  draft: ChartSpec
  onChange: (draft: ChartSpec) => void
  columns: Column[]
  rows?: ChartRows
  sql?: string
  /** The saved chart to change. */
  name?: string
  onClose?: () => void
}

/** The settings of a chart, beside the chart that they give. */
export function ChartEditor({ draft, onChange, columns, rows, sql, name, onClose }: Props): ReactNode {
  const client = useQueryClient()
  const save = useAction('savedCharts.save', { inlineError: true })
  const spec = { ...tidied(draft), title: draft.title.trim() || titleFor(draft) }
  const setFilters = (filters: Filter[]): void =>
    onChange({ ...draft, filters: filters.length > 0 ? filters : undefined })

  /** Reads the chart first, so that a bad value is refused in its form. */
  async function proposeFilters(filters: Filter[]): Promise<void> {
    await client.fetchQuery(chartQuery({ spec: { ...spec, filters }, rows }))
    setFilters(filters)
  }

  function onSuccess({ file }: { file: string }): void {
    toast(onClose ? `Saved ${file}` : `Saved ${file}. Find it under Charts.`)
    onClose?.()
  }

  return (
    <div className="flex h-full min-h-0 min-w-0 flex-1">
      <form
        aria-label="Chart settings"
        className="flex w-68 shrink-0 flex-col gap-3 overflow-y-auto border-r p-3 *:shrink-0"
        onSubmit={(event) => {
          event.preventDefault()
          save.mutate({ name, spec, sql }, { onSuccess })
        }}
      >
        <ChartFields spec={draft} columns={columns} onChange={onChange} />
        <TextField
          label="Title"
          value={draft.title}
          placeholder={titleFor(draft)}
          onChange={(title) => onChange({ ...draft, title })}
        />
        <div className="sticky -bottom-3 -m-3 mt-auto flex flex-wrap gap-2 border-t bg-surface p-3">
          <Button type="submit" variant="primary" busy={save.isPending} className="grow">
            Save chart
          </Button>
          {onClose ? <Button onClick={onClose}>Cancel</Button> : !sql && <AddToDashboardButton spec={spec} />}
        </div>
      </form>
      <div className="flex min-w-0 flex-1 flex-col">
        <FilterBar
          dataset={rows ? ('kind' in rows ? rows : undefined) : { kind: 'table', name: spec.table }}
          columns={columns}
          filters={draft.filters ?? []}
          onPropose={proposeFilters}
          onChange={setFilters}
        />
        <div className="min-h-0 flex-1 space-y-3 overflow-y-auto p-3">
          {save.error && <ProblemView problem={toProblem(save.error)} />}
          {/* A zoom, and the points on view, mean nothing under other settings. */}
          <ChartCard
            key={JSON.stringify({ ...spec, title: null, number_format: null, value_labels: null })}
            spec={spec}
            rows={rows}
            awaitsPipeline={false}
          />
        </div>
      </div>
    </div>
  )
}
