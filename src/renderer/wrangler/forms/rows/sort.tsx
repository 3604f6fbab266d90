import type { StepOf } from '@shared/wrangler/step-schema'
import { pickColumn } from '../drafts'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { ItemList } from '../fields/item-list'
import type { Operation } from '../operation'
import { listNames } from '../phrases'

export const sort: Operation<StepOf<'sort'>> = {
  group: 'Rows',
  label: 'Sort',
  description: 'Order the rows by one or more columns.',
  initial: (columns, selected) => ({ op: 'sort', by: [{ column: pickColumn(columns, selected) }] }),
  describe: ({ by }) =>
    `Sort by ${listNames(by.map(({ column, descending }) => (descending ? `${column} descending` : column)))}`,
  Form: ({ step, columns, set }) => (
    <ItemList<StepOf<'sort'>['by'][number]>
      noun="Sort column"
      items={step.by}
      create={() => ({ column: '' })}
      onChange={(by) => set({ by })}
    >
      {(key, replace, index) => (
        <div className="grid grid-cols-2 gap-1.5">
          <ColumnField
            label={index === 0 ? 'Sort by' : 'Then by'}
            columns={columns}
            value={key.column}
            onChange={(column) => replace({ ...key, column })}
          />
          <Choice
            label="Direction"
            labels={{ up: 'Ascending', down: 'Descending' }}
            value={key.descending ? 'down' : 'up'}
            onChange={(direction) => replace({ ...key, descending: direction === 'down' || undefined })}
          />
        </div>
      )}
    </ItemList>
  ),
}
