import { MAX_EXAMPLE_COLUMNS } from '@shared/contract/by-example'
import type { StepOf } from '@shared/wrangler/step-schema'
import { freeName, pickColumn } from '../forms/drafts'
import { ColumnsField } from '../forms/fields/columns-field'
import { NameField } from '../forms/fields/name-field'
import type { Operation } from '../forms/operation'
import { ExamplesField } from './examples-field'

export const byExample: Operation<StepOf<'by_example'>> = {
  group: 'Columns',
  label: 'Column by example',
  description: 'Type the wanted value for a row or two, and Tarn finds the expression.',
  initial: (columns, selected) => ({
    op: 'by_example',
    columns: [pickColumn(columns, selected)].filter(Boolean),
    examples: [],
    expression: '',
    as: freeName('result', columns),
  }),
  describe: ({ as, expression }) => `${as} = ${expression}`,
  Form: ({ step, columns, context, set }) => {
    const isUsable = step.columns.length > 0 && step.columns.length <= MAX_EXAMPLE_COLUMNS
    return (
      <>
        <NameField taken={columns} value={step.as} onChange={(as) => set({ as })} />
        <ColumnsField
          label="Source columns"
          hint={isUsable ? undefined : `Choose from 1 to ${MAX_EXAMPLE_COLUMNS} columns.`}
          columns={columns}
          value={step.columns}
          onChange={(names) => set({ columns: names, examples: [], expression: '' })}
        />
        {/* The key drops the rows and answers that belonged to other columns. */}
        {isUsable && <ExamplesField key={JSON.stringify(step.columns)} {...{ step, context, set }} />}
      </>
    )
  },
}
