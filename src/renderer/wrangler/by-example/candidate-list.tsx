import type { Candidate, Inference } from '@shared/contract/by-example'
import { typeName } from '@shared/type-names'
import clsx from 'clsx'
import { Plus } from 'lucide-react'
import { type ReactNode, useId } from 'react'
import { Button } from '../../ui/button'
import { Blank, SourceValues } from './source-values'

interface Props {
  inference: Inference
  expression: string
  onPick: (expression: string) => void
  /** Absent once there is no room for another example. */
  onAddExample?: (inputs: string[]) => void
}

const CARD = 'rounded-md border p-2'

export function CandidateList({ inference, expression, onPick, onAddExample }: Props): ReactNode {
  const group = useId()
  const { rows, candidates, differingRow } = inference
  const row = differingRow === null ? undefined : rows[differingRow]
  if (differingRow === null || !row) {
    return candidates.map((candidate) => (
      <div key={candidate.expression} role="status" className={clsx(CARD, 'border-accent bg-accent-soft')}>
        <Description candidate={candidate} />
      </div>
    ))
  }
  return (
    <div role="radiogroup" aria-label="Expressions that fit" className="space-y-1.5">
      <p role="status" className="text-xs font-medium">
        {candidates.length} expressions fit. They differ on this row:
      </p>
      <SourceValues values={row} />
      {onAddExample && (
        <Button className="w-full" icon={Plus} onClick={() => onAddExample(row)}>
          Add this row as an example
        </Button>
      )}
      {candidates.map((candidate) => {
        const picked = candidate.expression === expression
        const value = candidate.values[differingRow]
        return (
          <label
            key={candidate.expression}
            className={clsx(
              CARD,
              'flex gap-2',
              picked ? 'border-accent bg-accent-soft' : 'border-border hover:bg-hover',
            )}
          >
            <input
              type="radio"
              name={group}
              className="mt-1 self-start"
              checked={picked}
              onChange={() => onPick(candidate.expression)}
            />
            <span className="min-w-0">
              <span className="block font-mono font-medium whitespace-pre-wrap wrap-anywhere">
                {value || <Blank value={value} />}
              </span>
              <Description candidate={candidate} />
            </span>
          </label>
        )
      })}
    </div>
  )
}

function Description({ candidate: { words, type, expression } }: { candidate: Candidate }): ReactNode {
  return (
    <>
      <span className="block text-xs wrap-anywhere">
        Gives {words} <span className="text-muted">({typeName(type).toLowerCase()})</span>
      </span>
      <code className="mt-0.5 block font-mono text-xs text-muted wrap-anywhere">{expression}</code>
    </>
  )
}
