import type { Incoming, Placement } from '@shared/contract/import'
import { toProblem } from '@shared/errors'
import type { ReactNode } from 'react'
import { useRequest } from '../api/use-request'
import { formatBytes } from '../ui/format'
import { ProblemView } from '../ui/problem-view'
import { Select } from '../ui/select'
import { Skeleton } from '../ui/skeleton'
import { type Draft, placementsRequest } from './draft'

type Choice = NonNullable<Incoming['choice']>

interface Props {
  draft: Draft
  source: string
  onChange: (changes: Partial<Draft>) => void
}

/** Where each file would go among a source's files, with a question for any whose name is taken. */
export function AdditionPane({ draft, source, onChange }: Props): ReactNode {
  const { data, error } = useRequest('import.placements', placementsRequest(draft, source), { gcTime: 0 })
  if (error) return <ProblemView problem={toProblem(error)} />
  if (!data) return <Skeleton className="h-14" />
  return (
    <ul aria-label="Files" className="card divide-y">
      {data.map((placement, index) => {
        const { id, state, missing } = placement
        const { name = '', bytes = 0 } = draft.files[index] ?? {}
        const choice = draft.choices[id] ?? (state === 'copy' ? 'skip' : undefined)
        return (
          <li key={id} className="flex items-center gap-3 py-2 pr-2 pl-3.5">
            <div className="min-w-0 flex-1 wrap-anywhere">
              <p className="font-medium">
                {name} <span className="ml-1 text-xs font-normal text-muted">{formatBytes(bytes)}</span>
              </p>
              <p className={state === 'clash' && !choice ? 'text-xs text-warning' : 'text-xs text-muted'}>
                {outcome(placement, choice)}
              </p>
              {missing.length > 0 && choice !== 'skip' && (
                <p className="text-xs text-warning">
                  It has no header for {missing.join(', ')}. The run will stop and ask which to read.
                </p>
              )}
            </div>
            {state !== 'new' && (
              <Select
                hideLabel
                label={`What to do with ${name}`}
                className="w-36 shrink-0"
                value={choice ?? ''}
                options={[
                  ...(choice ? [] : [{ value: '' as const, label: 'Choose…' }]),
                  ...optionsFor(placement),
                ]}
                onChange={(value) => onChange({ choices: { ...draft.choices, [id]: value || undefined } })}
              />
            )}
          </li>
        )
      })}
    </ul>
  )
}

function optionsFor({ state, free }: Placement): { value: Choice; label: string }[] {
  return [
    ...(state === 'clash' ? [{ value: 'replace' as const, label: 'Replace' }] : []),
    ...(free ? [{ value: 'keep-both' as const, label: 'Keep both' }] : []),
    { value: 'skip', label: 'Skip' },
  ]
}

function outcome({ state, other, free }: Placement, choice: Choice | undefined): string {
  if (state === 'new') return `Goes to ${free}`
  if (choice === 'keep-both') return `Goes to ${free}. The table gets the rows of both it and ${other}.`
  if (choice === 'replace') return `Overwrites ${other}, and takes the place of its rows.`
  return state === 'copy' ? `Already there, as ${other}` : `${other} is there already, and is different.`
}
