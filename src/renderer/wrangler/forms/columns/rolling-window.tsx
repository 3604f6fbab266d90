import type { StepOf } from '@shared/wrangler/step-schema'
import { dates, freeName, numbers, pickColumn, UNSET } from '../drafts'
import { aggregateLabels } from '../fields/aggregate-fields'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { PartitionField } from '../fields/columns-field'
import { NumberField } from '../fields/number-field'
import { OrderField } from '../fields/order-field'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { defaultOrder, withoutTieBreak, withTieBreak } from '../ordering'
import { showValue } from '../phrases'

type RollingWindow = StepOf<'rolling_window'>

const { mean, sum, min, max, count } = aggregateLabels

const suggestName = (step: Pick<RollingWindow, 'column' | 'function'>): string =>
  `${step.column}_rolling_${step.function}`

export const rollingWindow: Operation<RollingWindow> = {
  group: 'Columns',
  label: 'Rolling window',
  description: 'A moving mean, sum, extreme or count, over a window that ends at each row.',
  initial(columns, selected) {
    const measure = { column: pickColumn(columns, selected, numbers), function: 'mean' } as const
    const as = freeName(suggestName(measure), columns)
    return { op: 'rolling_window', ...measure, size: 7, order_by: defaultOrder(columns), as }
  },
  describe: (step) =>
    `Rolling ${step.function} of ${step.column} over ${showValue(step.size)} ${step.unit ?? 'rows'}`,
  suggestName,
  Form: ({ step, columns, set }) => (
    <TargetFields {...{ step, columns, set }} accepts={numbers}>
      <Choice
        label="Function"
        labels={{ mean, sum, min, max, count }}
        value={step.function}
        onChange={(next) => set({ function: next })}
      />
      <div className="grid grid-cols-2 gap-1.5">
        <NumberField
          label="Window"
          range={[1, 1_000_000]}
          value={step.size}
          onChange={(size) => set({ size: size ?? UNSET })}
        />
        <Choice
          label="Unit"
          labels={{ rows: 'Rows', seconds: 'Seconds', minutes: 'Minutes', hours: 'Hours', days: 'Days' }}
          value={step.unit ?? 'rows'}
          onChange={(unit) => {
            const time = pickColumn(columns, step.order_by[0], dates)
            set({
              unit,
              order_by: unit === 'rows' ? withTieBreak(withoutTieBreak(step.order_by), columns) : [time],
            })
          }}
        />
      </div>
      {(step.unit ?? 'rows') === 'rows' ? (
        <OrderField columns={columns} value={step.order_by} onChange={(order_by) => set({ order_by })} />
      ) : (
        <ColumnField
          label="Time"
          columns={columns}
          accepts={dates}
          value={step.order_by[0] ?? ''}
          onChange={(time) => set({ order_by: [time] })}
        />
      )}
      <PartitionField
        columns={columns}
        value={step.partition_by}
        onChange={(partition_by) => set({ partition_by })}
      />
    </TargetFields>
  ),
}
