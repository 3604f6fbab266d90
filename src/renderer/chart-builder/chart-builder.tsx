import type { Dataset } from '@shared/contract/dataset'
import { QUERY_TABLE } from '@shared/saved-chart'
import { keepPreviousData } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Loaded } from '../ui/loaded'
import { ChartEditor } from './chart-editor'
import type { Exploration } from './use-exploration'

/** A result comes with the SQL that gave it, which a saved chart runs again. */
type Props =
  | { dataset: Extract<Dataset, { kind: 'table' }>; sql?: undefined }
  | { dataset: Extract<Dataset, { kind: 'query' }>; sql: string }

/** Starts from a guess, and follows the grid's filters. The settings stay for as long as the columns do. Fills its parent. */
export function ChartBuilder({ dataset, sql, exploration }: Props & { exploration: Exploration }): ReactNode {
  const { filters, onFilters, draft, onDraft } = exploration
  const guess = useRequest('chart.guess', { rows: dataset }, { placeholderData: keepPreviousData })
  const table = dataset.kind === 'table' ? dataset.name : QUERY_TABLE
  return (
    <Loaded query={guess}>
      {({ columns, chart }) => {
        const madeFor = JSON.stringify([table, columns])
        const spec = draft?.madeFor === madeFor ? draft.spec : { ...chart, table, title: '' }
        return (
          <ChartEditor
            draft={{ ...spec, filters: filters.length > 0 ? filters : undefined }}
            onChange={(next) => {
              onDraft({ madeFor, spec: next })
              onFilters(next.filters ?? [])
            }}
            columns={columns}
            rows={dataset}
            sql={sql}
          />
        )
      }}
    </Loaded>
  )
}
