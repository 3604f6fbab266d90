import { type ReactNode, useState } from 'react'
import type { FieldProps } from '../../../ui/field'
import { TextField } from '../../../ui/text-field'
import { UNSET } from '../drafts'

interface Props extends FieldProps {
  value?: number
  /** Takes only the whole numbers from one to the other. */
  range?: [number, number]
  placeholder?: string
  /** Gets `undefined` when the box is empty, and `UNSET` when it holds no valid number. */
  onChange: (value?: number) => void
}

export function NumberField({ value, range, onChange, ...field }: Props): ReactNode {
  // "1." and "-" must stay on view on the way to a number.
  const [typed, setTyped] = useState('')

  function read(text: string): number | undefined {
    if (text.trim() === '') return undefined
    const number = Number(text)
    const isValid = range
      ? Number.isInteger(number) && number >= range[0] && number <= range[1]
      : Number.isFinite(number)
    return isValid ? number : UNSET
  }

  const text = Object.is(read(typed), value) ? typed : Number.isFinite(value) ? String(value) : ''
  const wanted = range ? `a whole number from ${range[0]} to ${range[1].toLocaleString('en-US')}` : 'a number'
  return (
    <TextField
      {...field}
      inputMode="decimal"
      value={text}
      error={Number.isNaN(read(text)) && !/^-?\.?$/.test(text) ? `Enter ${wanted}.` : undefined}
      onChange={(next) => {
        setTyped(next)
        onChange(read(next))
      }}
    />
  )
}
