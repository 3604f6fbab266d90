import type { DraftFault, ExpectationDraft } from '@shared/contract/definition'
import type { ExpectationResult } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import clsx from 'clsx'
import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { Field } from '../ui/field'
import { IconButton } from '../ui/icon-button'
import { Section } from '../ui/section'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'

const actions = [
  { value: 'warn', label: 'Warn' },
  { value: 'drop', label: 'Drop row' },
  { value: 'fail', label: 'Fail run' },
] as const

interface Props {
  expectations: ExpectationDraft[]
  inputs: string[]
  fault: DraftFault | undefined
  /** From a preview of this very draft. */
  results: ExpectationResult[] | undefined
  onChange: (expectations: ExpectationDraft[]) => void
}

export function ExpectationFields({ expectations, inputs, fault, results, onChange }: Props): ReactNode {
  return (
    <Section title="Expectations">
      {expectations.length === 0 && (
        <p className="mb-2 text-muted">An expectation is a condition that every row should meet.</p>
      )}
      {expectations.map((expectation, index) => (
        <Row
          key={index}
          number={index + 1}
          expectation={expectation}
          inputs={inputs}
          error={fault?.part === index ? `${fault.message} ${fault.hint ?? ''}` : undefined}
          result={results?.find(({ name }) => name === expectation.name)}
          onChange={(part) =>
            onChange(expectations.map((each) => (each === expectation ? { ...each, ...part } : each)))
          }
          onRemove={() => onChange(expectations.filter((each) => each !== expectation))}
        />
      ))}
      <Button
        icon={Plus}
        onClick={() => onChange([...expectations, { name: '', check: '', action: 'warn' }])}
      >
        Add expectation
      </Button>
    </Section>
  )
}

interface RowProps {
  number: number
  expectation: ExpectationDraft
  inputs: string[]
  error: string | undefined
  result: ExpectationResult | undefined
  onChange: (part: Partial<ExpectationDraft>) => void
  onRemove: () => void
}

function Row({ number, expectation, inputs, error, result, onChange, onRemove }: RowProps): ReactNode {
  const { name, check, action, input = '' } = expectation
  const lines = check.split('\n').length
  const hideLabel = number > 1
  const targets = [...new Set(['', ...inputs, input])].map((value) => ({
    value,
    label: value || 'The result',
  }))
  return (
    <div role="group" aria-label={`Expectation ${number}`} className="mb-2 space-y-1">
      <div className="grid grid-cols-[9rem_1fr_8rem_6.5rem_auto] items-end gap-2">
        <TextField
          label="Name"
          hideLabel={hideLabel}
          autoFocus={name === ''}
          value={name}
          onChange={(text) => onChange({ name: text })}
        />
        <Field label="Check" hideLabel={hideLabel}>
          {(control) => (
            <textarea
              {...control}
              rows={lines}
              wrap="off"
              spellCheck={false}
              placeholder="price > 0"
              className={clsx(
                'control w-full resize-none overflow-hidden py-1 font-mono text-xs leading-[1.125rem]',
                lines > 1 && 'h-auto',
              )}
              value={check}
              onChange={({ target }) => onChange({ check: target.value })}
            />
          )}
        </Field>
        <Select
          label="Rows of"
          hideLabel={hideLabel}
          value={input}
          options={targets}
          onChange={(chosen) => onChange({ input: chosen || undefined })}
        />
        <Select
          label="If broken"
          hideLabel={hideLabel}
          value={action}
          options={actions}
          onChange={(chosen) => onChange({ action: chosen })}
        />
        <IconButton icon={X} label="Remove expectation" className="mb-0.5" onClick={onRemove} />
      </div>
      {error && (
        <p role="alert" className="text-xs text-danger">
          {name && check ? error : 'Give it a name and a check.'}
        </p>
      )}
      {result && <Outcome {...result} />}
    </div>
  )
}

function Outcome({ failedRows, action }: ExpectationResult): ReactNode {
  if (failedRows === 0) return <Badge>Met by every row</Badge>
  const effect = { warn: '', drop: ': dropped', fail: ': the run would fail' }[action]
  return (
    <Badge tone={action === 'fail' ? 'danger' : 'warning'}>
      Broken by {plural(failedRows, 'row')}
      {effect}
    </Badge>
  )
}
