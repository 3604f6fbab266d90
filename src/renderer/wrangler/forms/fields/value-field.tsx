import { type ColumnKind, isNumeric } from '@shared/columns'
import type { StepValue } from '@shared/wrangler/step-parts'
import type { ReactNode } from 'react'
import { filterKinds } from '../../../grid/operators'
import type { FieldProps } from '../../../ui/field'
import { TextField } from '../../../ui/text-field'
import { UNSET } from '../drafts'

interface Props extends FieldProps {
  /** Of the column that the value meets. */
  kind?: ColumnKind
  value?: StepValue
  onChange: (value: StepValue) => void
}

export function ValueField({ kind = 'text', value = UNSET, onChange, ...field }: Props): ReactNode {
  return (
    <TextField
      {...field}
      placeholder={value === '' ? 'Empty text' : (filterKinds[kind].example ?? field.label)}
      value={Number.isNaN(value) ? '' : String(value)}
      onChange={(text) => onChange(readValue(text, kind))}
    />
  )
}

/** A number that a double would alter stays text, which the column's own type then reads exactly. */
function readValue(text: string, kind: ColumnKind): StepValue {
  if (kind === 'text') return text
  if (text === '') return UNSET
  if (kind === 'boolean' && (text === 'true' || text === 'false')) return text === 'true'
  const number = Number(text)
  return isNumeric(kind) && Number.isFinite(number) && String(number) === text ? number : text
}
