import type { Column } from '@shared/columns'
import type { Condition } from '@shared/wrangler/step-parts'
import type { ReactNode } from 'react'
import { TextField } from '../../../ui/text-field'
import {
  isTextual,
  newCondition,
  operatorLabels,
  operatorsFor,
  withColumn,
  withOperator,
} from '../conditions'
import { kindOf, pickColumn, UNSET } from '../drafts'
import { CheckField } from './check-field'
import { Choice } from './choice'
import { ColumnField } from './column-field'
import { ItemList } from './item-list'
import { ValueField } from './value-field'

interface Conditions {
  conditions: Condition[]
  match?: 'all' | 'any'
}

interface Props {
  columns: Column[]
  value: Conditions
  onChange: (changes: Partial<Conditions>) => void
}

export function ConditionList({ columns, value: { conditions, match }, onChange }: Props): ReactNode {
  return (
    <>
      {conditions.length > 1 && (
        <Choice
          hideLabel
          label="Match"
          labels={{ all: 'All of these conditions', any: 'Any of these conditions' }}
          value={match ?? 'all'}
          onChange={(next) => onChange({ match: next })}
        />
      )}
      <ItemList
        boxed
        noun="Condition"
        items={conditions}
        create={() => newCondition(pickColumn(columns, conditions.at(-1)?.column))}
        onChange={(next) => onChange({ conditions: next })}
      >
        {(condition, replace) => <ConditionFields {...{ condition, columns, replace }} />}
      </ItemList>
    </>
  )
}

interface FieldsProps {
  condition: Condition
  columns: Column[]
  replace: (condition: Condition) => void
}

function ConditionFields({ condition, columns, replace }: FieldsProps): ReactNode {
  const kind = kindOf(condition.column, columns)
  return (
    <>
      <ColumnField
        hideLabel
        columns={columns}
        value={condition.column}
        onChange={(column) => replace(withColumn(condition, column, columns))}
      />
      <Choice
        hideLabel
        label="Operator"
        labels={operatorLabels}
        only={operatorsFor(kind)}
        value={condition.operator}
        onChange={(operator) => replace(withOperator(condition, operator))}
      />
      {isTextual(condition) && (
        <>
          <TextField
            hideLabel
            label="Value"
            placeholder="Value"
            value={condition.value}
            onChange={(value) => replace({ ...condition, value })}
          />
          <CheckField
            label="Ignore case"
            checked={condition.ignore_case}
            onChange={(ignore_case) => replace({ ...condition, ignore_case })}
          />
        </>
      )}
      {'value' in condition && !isTextual(condition) && (
        <ValueField
          hideLabel
          label={'to' in condition ? 'From' : 'Value'}
          kind={kind}
          value={condition.value}
          onChange={(value) => replace({ ...condition, value })}
        />
      )}
      {'to' in condition && (
        <ValueField
          hideLabel
          label="To"
          hint="Both ends count."
          kind={kind}
          value={condition.to}
          onChange={(to) => replace({ ...condition, to })}
        />
      )}
      {'values' in condition && (
        <ItemList
          noun="Value"
          items={condition.values}
          create={() => UNSET}
          onChange={(values) => replace({ ...condition, values })}
        >
          {(value, onChange) => <ValueField hideLabel label="Value" {...{ kind, value, onChange }} />}
        </ItemList>
      )}
    </>
  )
}
