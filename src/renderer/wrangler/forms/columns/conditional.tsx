import type { Column } from '@shared/columns'
import type { Outcome } from '@shared/wrangler/column-steps'
import type { StepOf } from '@shared/wrangler/step-schema'
import type { ReactNode } from 'react'
import { TextField } from '../../../ui/text-field'
import { newCondition } from '../conditions'
import { freeName, pickColumn, UNSET } from '../drafts'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { ConditionList } from '../fields/condition-list'
import { ItemList } from '../fields/item-list'
import { NameField } from '../fields/name-field'
import { NumberField } from '../fields/number-field'
import type { Operation } from '../operation'
import { listNames } from '../phrases'

export const conditional: Operation<StepOf<'conditional'>> = {
  group: 'Columns',
  label: 'Conditional column',
  description: 'Give each row the value of the first case that it meets.',
  initial: (columns, selected) => ({
    op: 'conditional',
    cases: [{ conditions: [newCondition(pickColumn(columns, selected))], then: '' }],
    as: freeName('category', columns),
  }),
  describe: ({ as, cases }) =>
    `Set ${as} by ${listNames([...new Set(cases.flatMap(({ conditions }) => conditions.map(({ column }) => column)))])}`,
  Form: ({ step, columns, set }) => (
    <>
      <ItemList
        noun="Case"
        items={step.cases}
        create={() => ({
          conditions: [newCondition(pickColumn(columns, step.cases.at(-1)?.conditions[0]?.column))],
          then: typeof step.cases.at(-1)?.then === 'number' ? UNSET : '',
        })}
        onChange={(cases) => set({ cases })}
      >
        {(rule, replace, index) => (
          <>
            <span className="text-xs font-medium">{index === 0 ? 'If' : 'Else if'}</span>
            <ConditionList
              columns={columns}
              value={rule}
              onChange={(changes) => replace({ ...rule, ...changes })}
            />
            <OutcomeField
              label="Then"
              columns={columns}
              value={rule.then}
              onChange={(then) => replace({ ...rule, then })}
            />
          </>
        )}
      </ItemList>
      <OutcomeField
        label="Otherwise"
        columns={columns}
        value={step.otherwise ?? null}
        onChange={(otherwise) => set({ otherwise: otherwise ?? undefined })}
      />
      <NameField taken={columns} value={step.as} onChange={(as) => set({ as })} />
    </>
  ),
}

const sortLabels = {
  text: 'Text',
  number: 'Number',
  true: 'True',
  false: 'False',
  column: 'Column',
  missing: 'Missing',
}
type Sort = keyof typeof sortLabels

const blanks: Record<Sort, Outcome> = {
  text: '',
  number: UNSET,
  true: true,
  false: false,
  column: { column: '' },
  missing: null,
}

function sortOf(outcome: Outcome): Sort {
  if (outcome === null) return 'missing'
  if (typeof outcome === 'boolean') return outcome ? 'true' : 'false'
  if (typeof outcome === 'object') return 'column'
  return typeof outcome === 'number' ? 'number' : 'text'
}

interface Props {
  label: string
  columns: Column[]
  value: Outcome
  onChange: (outcome: Outcome) => void
}

function OutcomeField({ label, columns, value, onChange }: Props): ReactNode {
  const field = { label: `${label} value`, hideLabel: true, className: 'mt-5' }
  return (
    <div className="grid grid-cols-[6rem_1fr] gap-1.5">
      <Choice
        label={label}
        labels={sortLabels}
        value={sortOf(value)}
        onChange={(sort) => onChange(blanks[sort])}
      />
      {typeof value === 'string' && (
        <TextField {...field} placeholder="Empty text" value={value} onChange={onChange} />
      )}
      {typeof value === 'number' && (
        <NumberField {...field} value={value} onChange={(number) => onChange(number ?? UNSET)} />
      )}
      {typeof value === 'object' && value && (
        <ColumnField
          {...field}
          columns={columns}
          value={value.column}
          onChange={(column) => onChange({ column })}
        />
      )}
    </div>
  )
}
