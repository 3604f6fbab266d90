import { internalName } from '@shared/internal-names'
import { ChevronDown } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { Field, type FieldProps } from './field'

interface Props<Value extends string> extends FieldProps {
  value: Value
  /** One with `foldedUnder` is listed only once the entry with that label has been chosen. */
  options: readonly { value: Value; label: string; foldedUnder?: string }[]
  onChange: (value: Value) => void
}

const UNFOLD = internalName('unfold')

/** A native select: it brings type-ahead and copes with thousands of options. */
export function Select<Value extends string>({
  value,
  options,
  onChange,
  ...field
}: Props<Value>): ReactNode {
  const [isUnfolded, setIsUnfolded] = useState(false)
  const shown = options.filter((option) => isUnfolded || !option.foldedUnder || option.value === value)
  const fold = options.find((option) => !shown.includes(option))?.foldedUnder
  return (
    <Field {...field}>
      {(control) => (
        <>
          <select
            value={value}
            onChange={({ target }) =>
              target.value === UNFOLD ? setIsUnfolded(true) : onChange(target.value as Value)
            }
            className="control w-full appearance-none truncate pr-7"
            {...control}
          >
            {shown.map((option) => (
              <option key={option.value} value={option.value}>
                {option.label}
              </option>
            ))}
            {fold && <option value={UNFOLD}>{fold}</option>}
          </select>
          <ChevronDown className="pointer-events-none absolute right-2 text-muted" />
        </>
      )}
    </Field>
  )
}
