import type { Dataset } from '@shared/contract/dataset'
import { QUERY_TABLE } from '@shared/saved-chart'
import { keepPreviousData } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { Loaded } from '../ui/loaded'
import { ChartEditor } from './chart-editor'

/** A result comes with the SQL that gave it, which a saved chart runs again. */
type Props =
  | { dataset: Extract<Dataset, { kind: 'table' }>; sql?: undefined }
  | { dataset: Extract<Dataset, { kind: 'query' }>; sql: string }

/** Starts from a guess. The settings stay for as long as the columns do. Fills its parent. */
export function ChartBuilder({ dataset, sql }: Props): ReactNode {
  const guess = useRequest('chart.guess', { rows: dataset }, { placeholderData: keepPreviousData })
  const table = dataset.kind === 'table' ? dataset.name : QUERY_TABLE
  return (
    <Loaded query={guess}>
      {({ columns, chart }) => (
        <ChartEditor
          key={JSON.stringify([table, columns])}
          initial={{ ...chart, table, title: '' }}
          columns={columns}
          rows={dataset}
          sql={sql}
        />
      )}
    </Loaded>
  )
}
