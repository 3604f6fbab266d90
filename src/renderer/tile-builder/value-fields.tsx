import { aggregateLabels } from '@shared/chart-labels'
import { type Aggregate, aggregates } from '@shared/chart-spec'
import { usualAggregate } from '@shared/column-roles'
import { type Column, isNumeric } from '@shared/columns'
import type { ReactNode } from 'react'
import { columnOptions } from '../chart-builder/column-options'
import { Select } from '../ui/select'

export interface Value {
  column: string | undefined
  aggregate: Aggregate
}

export function valueOf(column: Column | undefined): Value {
  if (!column) return { column: undefined, aggregate: 'count' }
  return { column: column.name, aggregate: isNumeric(column.kind) ? usualAggregate(column.name) : 'distinct' }
}

interface Props {
  label: string
  value: Value
  columns: Column[]
  onChange: (value: Value) => void
}

/** A column and how its rows are combined. */
export function ValueFields({ label, value: { column, aggregate }, columns, onChange }: Props): ReactNode {
  const named = (name: string | undefined): Column | undefined => columns.find((other) => other.name === name)
  const { kind = 'float' } = named(column) ?? {}
  const allowed: readonly Aggregate[] =
    column === undefined ? ['count'] : isNumeric(kind) ? aggregates : ['count', 'distinct']
  return (
    <div role="group" aria-label={`${label} settings`} className="grid grid-cols-2 gap-1.5">
      <Select
        label={label}
        value={column ?? ''}
        options={[{ value: '', label: 'Rows' }, ...columnOptions(columns, column)]}
        onChange={(name) => onChange(valueOf(named(name)))}
      />
      <Select
        label="Aggregate"
        value={aggregate}
        options={allowed.map((value) => ({ value, label: aggregateLabels[value] }))}
        onChange={(next) => onChange({ column, aggregate: next })}
      />
    </div>
  )
}
