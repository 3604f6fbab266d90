import type { DraftFault, ExpectationDraft } from '@shared/contract/definition'
import type { ExpectationResult } from '@shared/contract/runs'
import { plural } from '@shared/plural'
import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Badge } from '../ui/badge'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Section } from '../ui/section'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { isFilledIn, RuleFields, type RuleKind, ruleKind, rules } from './expectation-rule'

const actions = [
  { value: 'warn', label: 'Warn' },
  { value: 'drop', label: 'Drop row' },
  { value: 'fail', label: 'Fail run' },
] as const

const kinds = (Object.keys(rules) as RuleKind[]).map((value) => ({ value, label: rules[value].label }))

interface Props {
  expectations: ExpectationDraft[]
  inputs: string[]
  /** Those of the result. */
  columns: string[]
  fault: DraftFault | undefined
  /** From a preview of this very draft. */
  results: ExpectationResult[] | undefined
  onChange: (expectations: ExpectationDraft[]) => void
}

export function ExpectationFields({
  expectations,
  inputs,
  columns,
  fault,
  results,
  onChange,
}: Props): ReactNode {
  return (
    <Section title="Expectations">
      {expectations.length === 0 && (
        <p className="mb-2 text-muted">
          An expectation is a condition that every row, or the whole table, should meet.
        </p>
      )}
      {expectations.map((expectation, index) => (
        <Row
          key={index}
          number={index + 1}
          expectation={expectation}
          inputs={inputs}
          columns={columns}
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
  columns: string[]
  error: string | undefined
  result: ExpectationResult | undefined
  onChange: (part: Partial<ExpectationDraft>) => void
  onRemove: () => void
}

function Row({
  number,
  expectation,
  inputs,
  columns,
  error,
  result,
  onChange,
  onRemove,
}: RowProps): ReactNode {
  const { name, action, input = '' } = expectation
  const kind = ruleKind(expectation)
  const targets = [...new Set(['', ...(kind === 'check' ? inputs : []), input])].map((value) => ({
    value,
    label: value || 'The result',
  }))
  const canDrop = (rule: RuleKind): boolean => rule === 'check' || rule === 'references'
  function changeKind(chosen: RuleKind): void {
    const cleared = {
      check: undefined,
      unique: undefined,
      references: undefined,
      min_rows: undefined,
      input: undefined,
    }
    onChange({
      ...cleared,
      ...rules[chosen].blank,
      action: action === 'drop' && !canDrop(chosen) ? 'warn' : action,
    })
  }
  return (
    <div
      role="group"
      aria-label={`Expectation ${number}`}
      className="mb-2 max-w-3xl space-y-2 rounded-lg border p-3"
    >
      <div className="grid grid-cols-[1fr_8rem_10rem_7rem_auto] items-end gap-2">
        <TextField
          label="Name"
          autoFocus={name === ''}
          value={name}
          onChange={(text) => onChange({ name: text })}
        />
        <Select label="Rule" value={kind} options={kinds} onChange={changeKind} />
        <Select
          label="Rows of"
          value={input}
          options={targets}
          onChange={(chosen) => onChange({ input: chosen || undefined })}
        />
        <Select
          label="If broken"
          value={action}
          options={actions.filter(({ value }) => value !== 'drop' || canDrop(kind))}
          onChange={(chosen) => onChange({ action: chosen })}
        />
        <IconButton icon={X} label="Remove expectation" className="mb-0.5" onClick={onRemove} />
      </div>
      <RuleFields rule={expectation} columns={columns} onChange={onChange} />
      {error && (
        <p role="alert" className="text-xs text-danger">
          {name && isFilledIn(expectation) ? error : `Give it a name and ${rules[kind].missing}.`}
        </p>
      )}
      {result && <Outcome {...result} />}
    </div>
  )
}

function Outcome({ failedRows, action, isShortfall }: ExpectationResult): ReactNode {
  if (failedRows === 0) return <Badge>{isShortfall ? 'Met' : 'Met by every row'}</Badge>
  const effect = { warn: '', drop: ': dropped', fail: ': the run would fail' }[action]
  return (
    <Badge tone={action === 'fail' ? 'danger' : 'warning'}>
      {isShortfall ? 'Short by' : 'Broken by'} {plural(failedRows, 'row')}
      {effect}
    </Badge>
  )
}
