import { type Column, isNumeric, isTemporal } from '@shared/columns'
import {
  MAX_PIVOT_LEVELS,
  MAX_PIVOT_VALUES,
  type PivotGroup,
  type PivotSpec,
} from '@shared/dashboard/dashboard-schema'
import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { columnOptions, grainOptions } from '../chart-builder/column-options'
import { NumberFormatFields } from '../chart-builder/number-format-fields'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Select } from '../ui/select'
import { CheckField } from '../wrangler/forms/fields/check-field'
import { ValueFields, valueOf } from './value-fields'

interface Props {
  spec: PivotSpec
  columns: Column[]
  onChange: (spec: PivotSpec) => void
}

/** Replaces the item at `index`, or with undefined removes it. */
const replaced = <Item,>(items: Item[], index: number, item: Item | undefined): Item[] =>
  items.flatMap((old, at) => (at === index ? (item ?? []) : old))

export function PivotFields({ spec, columns, onChange }: Props): ReactNode {
  const { rows, values } = spec
  const edit = (change: Partial<PivotSpec>): void => onChange({ ...spec, ...change })
  const unused = columns.find(
    ({ name, kind }) => isNumeric(kind) && values.every(({ column }) => column !== name),
  )
  // A blank level at the end offers one more.
  const levels = rows.length < MAX_PIVOT_LEVELS ? [...rows, undefined] : rows
  return (
    <>
      {levels.map((group, index) => (
        <GroupFields
          key={index}
          label={['Rows', 'Then by', 'And then by'][index] ?? ''}
          group={group}
          columns={columns}
          isRequired={index === 0}
          onChange={(next) =>
            edit({ rows: group ? replaced(rows, index, next) : [...rows, ...(next ? [next] : [])] })
          }
        />
      ))}
      <GroupFields
        label="Columns"
        group={spec.columns}
        columns={columns}
        onChange={(next) => edit({ columns: next })}
      />
      {values.map(({ column, aggregate = 'sum' }, index) => {
        const label = index === 0 ? 'Value' : `Value ${index + 1}`
        return (
          <div key={index} className="relative">
            <ValueFields
              label={label}
              value={{ column, aggregate }}
              columns={columns}
              onChange={(next) => edit({ values: replaced(values, index, next) })}
            />
            {values.length > 1 && (
              <IconButton
                icon={X}
                label={`Remove ${label}`}
                className="absolute -top-1 right-0"
                onClick={() => edit({ values: replaced(values, index, undefined) })}
              />
            )}
          </div>
        )
      })}
      {values.length < MAX_PIVOT_VALUES && (
        <Button
          variant="ghost"
          icon={Plus}
          className="-my-1.5 -ml-2 self-start"
          onClick={() => edit({ values: [...values, valueOf(unused)] })}
        >
          Add another value
        </Button>
      )}
      <NumberFormatFields value={spec.number_format} onChange={(format) => edit({ number_format: format })} />
      <CheckField
        label="Totals"
        checked={spec.totals ?? true}
        onChange={(on) => edit({ totals: on ? undefined : false })}
      />
    </>
  )
}

interface GroupProps {
  label: string
  group: PivotGroup | undefined
  columns: Column[]
  isRequired?: boolean
  onChange: (group: PivotGroup | undefined) => void
}

function GroupFields({ label, group, columns, isRequired, onChange }: GroupProps): ReactNode {
  const isTime = (name: string): boolean =>
    columns.some((column) => column.name === name && isTemporal(column.kind))
  return (
    <div role="group" aria-label={`${label} settings`} className="grid auto-cols-fr grid-flow-col gap-1.5">
      <Select
        label={label}
        value={group?.column ?? ''}
        options={[
          ...(isRequired ? [] : [{ value: '', label: 'None' }]),
          ...columnOptions(columns, group?.column),
        ]}
        onChange={(column) =>
          onChange(
            column ? { column, grain: isTime(column) ? (group?.grain ?? 'month') : undefined } : undefined,
          )
        }
      />
      {group && isTime(group.column) && (
        <Select
          label="Time grain"
          value={group.grain ?? 'day'}
          options={grainOptions}
          onChange={(grain) => onChange({ ...group, grain })}
        />
      )}
    </div>
  )
}
