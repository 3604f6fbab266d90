import { isNumeric } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { kindOf, pickColumn, UNSET } from '../drafts'
import { Choice } from '../fields/choice'
import { PartitionField } from '../fields/columns-field'
import { OrderField } from '../fields/order-field'
import { TargetFields } from '../fields/target-fields'
import { ValueField } from '../fields/value-field'
import type { Operation } from '../operation'
import { defaultOrder } from '../ordering'
import { showValue, withTarget } from '../phrases'

type FillMissing = StepOf<'fill_missing'>

const labels: Record<FillMissing['with'], string> = {
  value: 'A value',
  mean: 'The mean',
  median: 'The median',
  previous: 'The previous value',
  next: 'The next value',
}

const isOrdered = (source: FillMissing['with']): boolean => source === 'previous' || source === 'next'

export const fillMissing: Operation<FillMissing> = {
  group: 'Values',
  label: 'Fill missing',
  description: 'Put a value, an average or a neighbour where there is none.',
  initial: (columns, selected) => ({
    op: 'fill_missing',
    column: pickColumn(columns, selected),
    with: 'value',
  }),
  describe(step) {
    const filler = step.with === 'value' ? showValue(step.value ?? UNSET) : labels[step.with].toLowerCase()
    return withTarget(`Fill missing ${step.column} with ${filler}`, step)
  },
  Form({ step, columns, set }) {
    const kind = kindOf(step.column, columns)
    return (
      <TargetFields {...{ step, columns, set }} inPlace>
        <Choice
          label="Fill with"
          labels={labels}
          only={kind && isNumeric(kind) ? undefined : ['value', 'previous', 'next']}
          value={step.with}
          onChange={(source) =>
            set({
              with: source,
              value: undefined,
              order_by: isOrdered(source) ? (step.order_by ?? defaultOrder(columns)) : undefined,
              partition_by: source === 'value' ? undefined : step.partition_by,
            })
          }
        />
        {isOrdered(step.with) && (
          <OrderField columns={columns} value={step.order_by} onChange={(order_by) => set({ order_by })} />
        )}
        {step.with === 'value' ? (
          <ValueField label="Value" kind={kind} value={step.value} onChange={(value) => set({ value })} />
        ) : (
          <PartitionField
            columns={columns}
            value={step.partition_by}
            onChange={(partition_by) => set({ partition_by })}
          />
        )}
      </TargetFields>
    )
  },
}
