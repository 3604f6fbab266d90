import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { columnOptions } from '../../../chart-builder/column-options'
import type { FieldProps } from '../../../ui/field'
import { Select } from '../../../ui/select'
import { type Accepts, anything, kindOf } from '../drafts'

interface Props extends Partial<FieldProps> {
  columns: Column[]
  value: string
  accepts?: Accepts
  /** Makes no column a valid choice, under this label. */
  none?: string
  onChange: (name: string) => void
}

export function ColumnField(props: Props): ReactNode {
  const { label = 'Column', columns, value, accepts = anything, none, ...field } = props
  const suitable = columns.filter(({ kind }) => accepts.test(kind))
  const blank = none ?? (value ? undefined : 'Choose a column')

  function problem(): string | undefined {
    if (columns.length === 0) return undefined
    if (value && !kindOf(value, columns)) return `There is no column ${value} here. Choose another.`
    if (!value && suitable.length === 0) return `There is no ${accepts.noun}. Use Change type first.`
    return undefined
  }

  return (
    <Select
      label={label}
      value={value}
      options={[...(blank ? [{ value: '', label: blank }] : []), ...columnOptions(suitable, value)]}
      error={problem()}
      {...field}
    />
  )
}
