import { type ReactNode, useId } from 'react'

interface Props<Value> {
  legend: string
  value: Value
  choices: readonly { value: Value; label: string }[]
  onChange: (value: Value) => void
  /** Follows the choices. */
  children?: ReactNode
}

export function RadioGroup<Value>({ legend, value, choices, onChange, children }: Props<Value>): ReactNode {
  const name = useId()
  return (
    <fieldset className="min-w-0 space-y-1">
      <legend className="text-xs font-medium">{legend}</legend>
      {choices.map((choice) => (
        <label key={choice.label} className="flex items-center gap-2 wrap-anywhere">
          <input
            type="radio"
            name={name}
            className="shrink-0"
            checked={value === choice.value}
            onChange={() => onChange(choice.value)}
          />
          {choice.label}
        </label>
      ))}
      {children}
    </fieldset>
  )
}
