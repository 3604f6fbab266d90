import type { PipelineSummary } from '@shared/contract/pipelines'
import type { Problem } from '@shared/errors'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

interface Props {
  parameters: PipelineSummary['parameters']
  /** Only the values that the user has changed. */
  edits: Record<string, string>
  /** Shown by the field that it names. */
  problem?: Problem
  onChange: (edits: Record<string, string>) => void
}

export function ParameterFields({ parameters, edits, problem, onChange }: Props): ReactNode {
  return parameters.map(({ name, description, value, options }) => {
    const choices = options ?? (typeof value === 'boolean' ? [true, false] : null)
    const field = {
      label: name,
      hint: description,
      error: problem?.parameter === name ? problem.message : undefined,
      value: edits[name] ?? String(value),
      onChange: (edited: string) => onChange({ ...edits, [name]: edited }),
    }
    return choices ? (
      <Select
        key={name}
        {...field}
        options={choices.map(String).map((choice) => ({ value: choice, label: choice }))}
      />
    ) : (
      <TextField key={name} {...field} />
    )
  })
}
