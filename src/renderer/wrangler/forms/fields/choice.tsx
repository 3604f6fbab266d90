import type { ReactNode } from 'react'
import type { FieldProps } from '../../../ui/field'
import { Select } from '../../../ui/select'

interface Props<Value extends string> extends FieldProps {
  value: Value
  labels: Record<Value, string>
  /** Offers these alone, and the current value. */
  only?: readonly Value[]
  onChange: (value: Value) => void
}

export function Choice<Value extends string>({ labels, only, ...select }: Props<Value>): ReactNode {
  const options = (Object.keys(labels) as Value[])
    .filter((value) => !only || only.includes(value) || value === select.value)
    .map((value) => ({ value, label: labels[value] }))
  return <Select options={options} {...select} />
}
