import type { Column } from '@shared/columns'
import type { ReactNode } from 'react'
import type { FieldProps } from '../../../ui/field'
import { TextField } from '../../../ui/text-field'
import { freeName } from '../drafts'

interface Props extends Partial<FieldProps> {
  /** The columns whose names it must not take. */
  taken: Pick<Column, 'name'>[]
  value: string
  placeholder?: string
  onChange: (name: string) => void
}

export function NameField({ label = 'New column', taken, ...field }: Props): ReactNode {
  const isTaken = freeName(field.value, taken) !== field.value
  return <TextField label={label} error={isTaken ? 'Another column has this name.' : undefined} {...field} />
}
