import { type Example, MAX_EXAMPLES } from '@shared/contract/by-example'
import { toProblem } from '@shared/errors'
import type { StepOf } from '@shared/wrangler/step-schema'
import { Plus } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { Button } from '../../ui/button'
import { ProblemView } from '../../ui/problem-view'
import { Waiting } from '../forms/fields/waiting'
import type { FormProps } from '../forms/operation'
import { CandidateList } from './candidate-list'
import { ExampleRows } from './example-rows'
import { useInference } from './use-inference'

type Props = Omit<FormProps<StepOf<'by_example'>>, 'columns'>

/** The examples, and the expressions that fit them. The simplest is taken until the user picks another. */
export function ExamplesField({ step, context, set }: Props): ReactNode {
  const { inference, error, isCurrent } = useInference(context, step.columns, step.examples)
  const [added, setAdded] = useState<number | null>(null)
  const { rows = [], candidates = [] } = inference ?? {}
  const simplest = isCurrent && step.expression === '' ? candidates[0]?.expression : undefined
  const take = useEffectEvent((expression: string) => set({ expression }))
  useEffect(() => {
    if (simplest) take(simplest)
  }, [simplest])

  const examples =
    step.examples.length > 0 ? step.examples : rows.slice(0, 1).map((inputs) => ({ inputs, output: '' }))
  const indexOf = (row: string[]): number =>
    examples.findIndex(({ inputs }) => inputs.every((value, at) => value === row[at]))
  const unused = rows.find((row) => indexOf(row) < 0)
  const hasRoom = examples.length < MAX_EXAMPLES
  const isTyped = examples.some(({ output }) => output !== '')

  // The old expression may not fit the new examples, so the step cannot be applied until they are answered.
  const change = (changed: Example[]): void => set({ examples: changed, expression: '' })

  function add(inputs: string[]): void {
    if (indexOf(inputs) >= 0) return
    setAdded(examples.length)
    set({ examples: [...examples, { inputs, output: '' }] })
  }

  function answer(): ReactNode {
    if (error) return <ProblemView problem={toProblem(error)} className="text-xs" />
    if (!inference) return <Waiting>Reading some rows…</Waiting>
    if (examples.length === 0) return <Note>No row has a value in every source column.</Note>
    if (!isTyped) return null
    if (candidates.length > 0) {
      return (
        <div aria-busy={!isCurrent} className="aria-busy:pointer-events-none aria-busy:opacity-60">
          <CandidateList
            inference={inference}
            expression={step.expression}
            onPick={(expression) => isCurrent && set({ expression })}
            onAddExample={hasRoom ? add : undefined}
          />
        </div>
      )
    }
    if (!isCurrent) return <Waiting>Looking for an expression…</Waiting>
    return <Note>No expression fits. Check the values and the source columns, or use a Formula step.</Note>
  }

  const isOther =
    step.expression !== '' && candidates.every(({ expression }) => expression !== step.expression)
  return (
    <div role="group" aria-label="Examples" className="flex min-w-0 flex-col gap-2">
      <div className="-mb-1 flex h-6 items-center justify-between text-xs">
        <span className="font-medium">Examples</span>
        {unused && hasRoom && (
          <Button variant="ghost" icon={Plus} className="h-6!" onClick={() => add(unused)}>
            Add an example
          </Button>
        )}
      </div>
      <ExampleRows examples={examples} added={added} onChange={change} />
      {answer()}
      {inference && isOther && (
        <Note>
          This step keeps <code className="font-mono wrap-anywhere">{step.expression}</code> until you change
          an example.
        </Note>
      )}
    </div>
  )
}

function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <p role="status" className="text-xs text-muted">
      {children}
    </p>
  )
}
