import { ChevronDown } from 'lucide-react'
import type { ReactNode } from 'react'
import { Field, type FieldProps } from './field'

interface Props<Value extends string> extends FieldProps {
  value: Value
  options: readonly { value: Value; label: string; group?: string }[]
  onChange: (value: Value) => void
}

/** A native select: it brings type-ahead and copes with thousands of options. */
export function Select<Value extends string>({
  value,
  options,
  onChange,
  ...field
}: Props<Value>): ReactNode {
  const groups = new Set(options.flatMap(({ group }) => group ?? []))
  const optionsIn = (group?: string): ReactNode =>
    options
      .filter((option) => option.group === group)
      .map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))
  return (
    <Field {...field}>
      {(control) => (
        <>
          <select
            value={value}
            onChange={(event) => onChange(event.target.value as Value)}
            className="control w-full appearance-none truncate pr-7"
            {...control}
          >
            {optionsIn()}
            {[...groups].map((group) => (
              <optgroup key={group} label={group}>
                {optionsIn(group)}
              </optgroup>
            ))}
          </select>
          <ChevronDown className="pointer-events-none absolute right-2 text-muted" />
        </>
      )}
    </Field>
  )
}
