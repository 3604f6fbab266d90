import type { StepOf } from '@shared/wrangler/step-schema'
import { pickColumn } from '../drafts'
import { ColumnField } from '../fields/column-field'
import { ItemList } from '../fields/item-list'
import type { Operation } from '../operation'
import { listNames } from '../phrases'

export const reorderColumns: Operation<StepOf<'reorder_columns'>> = {
  group: 'Columns',
  label: 'Reorder columns',
  description: 'Choose the columns that come first. The others follow as they were.',
  initial: (columns, selected) => ({ op: 'reorder_columns', columns: [pickColumn(columns, selected)] }),
  describe: ({ columns }) => `Put ${listNames(columns)} first`,
  Form: ({ step, columns, set }) => (
    <ItemList
      noun="Position"
      items={step.columns}
      create={() => columns.find(({ name }) => !step.columns.includes(name))?.name ?? ''}
      onChange={(names) => set({ columns: names })}
    >
      {(name, _, index) => (
        <ColumnField
          label={`Column ${index + 1}`}
          columns={columns}
          value={name}
          onChange={(next) =>
            // A column that is already placed swaps with this one.
            set({ columns: step.columns.map((old, at) => (at === index ? next : old === next ? name : old)) })
          }
        />
      )}
    </ItemList>
  ),
}
