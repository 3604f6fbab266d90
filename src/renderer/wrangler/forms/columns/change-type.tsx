import { isTemporal } from '@shared/columns'
import { typeName } from '@shared/type-names'
import type { StepOf } from '@shared/wrangler/step-schema'
import { TextField } from '../../../ui/text-field'
import { kindOf, pickColumn } from '../drafts'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { NumberField } from '../fields/number-field'
import type { Operation } from '../operation'

type ChangeType = StepOf<'change_type'>

const typeLabels: Record<ChangeType['to'], string> = {
  text: typeName('text'),
  integer: typeName('integer'),
  float: typeName('float'),
  decimal: typeName('decimal'),
  boolean: typeName('boolean'),
  date: typeName('date'),
  timestamp: typeName('timestamp'),
}

export const changeType: Operation<ChangeType> = {
  group: 'Columns',
  label: 'Change type',
  description: 'Convert a column to text, numbers, booleans or dates.',
  initial(columns, selected) {
    const column = pickColumn(columns, selected)
    return { op: 'change_type', column, to: kindOf(column, columns) === 'text' ? 'float' : 'text' }
  },
  describe: ({ column, to }) => `Change ${column} to ${to}`,
  Form: ({ step, columns, set }) => (
    <>
      <ColumnField
        columns={columns}
        value={step.column}
        onChange={(column) =>
          set({ column, format: kindOf(column, columns) === 'text' ? step.format : undefined })
        }
      />
      <Choice
        label="New type"
        labels={typeLabels}
        value={step.to}
        onChange={(to) => set({ to, scale: undefined, format: isTemporal(to) ? step.format : undefined })}
      />
      {step.to === 'decimal' && (
        <NumberField
          label="Decimal places"
          placeholder="2"
          range={[0, 18]}
          value={step.scale}
          onChange={(scale) => set({ scale })}
        />
      )}
      {isTemporal(step.to) && kindOf(step.column, columns) === 'text' && (
        <TextField
          label="Format"
          placeholder="ISO 8601"
          hint="For 31/12/2024 23:59, write %d/%m/%Y %H:%M"
          value={step.format ?? ''}
          onChange={(format) => set({ format: format || undefined })}
        />
      )}
      <Choice
        label="If a value cannot be converted"
        labels={{ fail: 'Fail the run', missing: 'Make it missing' }}
        value={step.on_error ?? 'fail'}
        onChange={(on_error) => set({ on_error })}
      />
    </>
  ),
}
