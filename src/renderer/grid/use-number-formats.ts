import type { Dataset } from '@shared/contract/dataset'
import { useState } from 'react'
import { useRemembered } from '../api/use-remembered'
import type { ColumnFormats } from './format-picker'

/** A table's formats are remembered. Those of any other rows last as long as their grid. */
export function useNumberFormats(dataset: Dataset): [ColumnFormats, (formats: ColumnFormats) => void] {
  const { remembered, remember } = useRemembered()
  const [unstored, setUnstored] = useState<ColumnFormats>(new Map())
  if (dataset.kind !== 'table') return [unstored, setUnstored]

  const table = dataset.name.toLowerCase()
  const own = remembered.numberFormats.filter((entry) => entry.table === table)
  const store = (formats: ColumnFormats): void =>
    void remember(({ numberFormats }) => ({
      numberFormats: [
        ...numberFormats.filter((entry) => entry.table !== table),
        ...[...formats].flatMap(([column, format]) => (format ? [{ table, column, format }] : [])),
      ],
    }))
  return [new Map(own.map(({ column, format }) => [column, format])), store]
}
