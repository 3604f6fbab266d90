import type { Column } from '@shared/columns'
import { toProblem } from '@shared/errors'
import type { ReactNode } from 'react'
import { useRequest } from '../../../api/use-request'
import { ProblemView } from '../../../ui/problem-view'
import { Select } from '../../../ui/select'
import { Waiting } from './waiting'

interface Props {
  value: string
  onChange: (table: string) => void
  /** The fields that need the chosen table's columns. */
  children: (columns: Column[]) => ReactNode
}

export function TableField({ value, onChange, children }: Props): ReactNode {
  const tables = useRequest('tables.list', {})
  const detail = useRequest('tables.detail', { name: value }, { enabled: value !== '' })
  const readable = (tables.data ?? []).filter(({ error }) => !error).map(({ name }) => name)
  const names = readable.includes(value) ? readable : [value, ...readable]
  const error = tables.error ?? detail.error
  return (
    <>
      <Select
        label="Other table"
        value={value}
        options={names.map((name) => ({ value: name, label: name || 'Choose a table' }))}
        onChange={onChange}
      />
      {error && <ProblemView problem={toProblem(error)} />}
      {detail.isLoading && <Waiting>Reading its columns…</Waiting>}
      {detail.data && children(detail.data.columns)}
    </>
  )
}
