import type { Step } from '@shared/wrangler/step-schema'
import type { ReactNode } from 'react'
import { freeName } from './drafts'
import type { FormProps } from './operation'
import { operations } from './operations'

interface Props extends Omit<FormProps, 'set'> {
  onChange: (step: Step) => void
}

export function StepForm({ step, columns, context, onChange }: Props): ReactNode {
  const { Form, suggestName } = operations[step.op]

  function set(changes: Partial<Step>): void {
    const next = { ...step, ...changes } as Step
    if (suggestName && 'as' in next && !('as' in changes) && next.as === freeName(suggestName(step), columns))
      next.as = freeName(suggestName(next), columns)
    onChange(next)
  }

  return (
    <div className="flex min-w-0 flex-col gap-3">
      <Form step={step} columns={columns} context={context} set={set} />
    </div>
  )
}
