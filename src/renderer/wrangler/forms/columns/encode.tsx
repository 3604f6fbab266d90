import { plural } from '@shared/plural'
import type { StepOf } from '@shared/wrangler/step-schema'
import { TextField } from '../../../ui/text-field'
import { pickColumn, texts } from '../drafts'
import { ColumnField } from '../fields/column-field'
import { DistinctValuesField } from '../fields/distinct-values-field'
import { PrefixField } from '../fields/prefix-field'
import type { Operation } from '../operation'

export const oneHot: Operation<StepOf<'one_hot'>> = {
  group: 'Columns',
  label: 'One-hot encode',
  description: 'Add a column for each value, marking the rows that have it.',
  initial: (columns, selected) => ({
    op: 'one_hot',
    column: selected ?? pickColumn(columns, null, texts),
    values: [],
  }),
  describe: ({ column, values }) => `One-hot encode ${column} into ${plural(values.length, 'column')}`,
  Form: ({ step, columns, context, set }) => (
    <>
      <ColumnField columns={columns} value={step.column} onChange={(column) => set({ column, values: [] })} />
      <DistinctValuesField
        context={context}
        column={step.column}
        value={step.values}
        onChange={(values) => set({ values })}
      />
      <PrefixField value={step.prefix ?? `${step.column}_`} onChange={(prefix) => set({ prefix })} />
    </>
  ),
}

export const multiLabel: Operation<StepOf<'multi_label'>> = {
  group: 'Columns',
  label: 'Multi-label split',
  description: 'Add a column for each label in lists such as “rain,fog”.',
  initial: (columns, selected) => ({
    op: 'multi_label',
    column: pickColumn(columns, selected, texts),
    delimiter: ',',
    values: [],
  }),
  describe: ({ column, values }) => `Split the labels of ${column} into ${plural(values.length, 'column')}`,
  Form: ({ step, columns, context, set }) => (
    <>
      <ColumnField
        columns={columns}
        accepts={texts}
        value={step.column}
        onChange={(column) => set({ column, values: [] })}
      />
      <TextField
        label="Delimiter"
        value={step.delimiter}
        onChange={(delimiter) => set({ delimiter, values: [] })}
      />
      <DistinctValuesField
        context={context}
        column={step.column}
        delimiter={step.delimiter}
        value={step.values}
        onChange={(values) => set({ values })}
      />
      <PrefixField value={step.prefix ?? `${step.column}_`} onChange={(prefix) => set({ prefix })} />
    </>
  ),
}
