import { METADATA_COLUMNS } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { describeCondition, newCondition } from '../conditions'
import { pickColumn } from '../drafts'
import { Choice } from '../fields/choice'
import { ColumnsField } from '../fields/columns-field'
import { ConditionList } from '../fields/condition-list'
import { OrderField } from '../fields/order-field'
import type { Operation } from '../operation'
import { defaultOrder, hasFileOrder } from '../ordering'
import { listNames } from '../phrases'

export const filter: Operation<StepOf<'filter'>> = {
  group: 'Rows',
  label: 'Filter',
  description: 'Keep or drop the rows that meet conditions.',
  initial: (columns, selected) => ({
    op: 'filter',
    action: 'keep',
    conditions: [newCondition(pickColumn(columns, selected))],
  }),
  describe: ({ action, conditions, match }) =>
    `${action === 'keep' ? 'Keep' : 'Drop'} rows where ${conditions.map(describeCondition).join(match === 'any' ? ' or ' : ' and ')}`,
  Form: ({ step, columns, set }) => (
    <>
      <Choice
        label="Action"
        labels={{ keep: 'Keep matching rows', drop: 'Drop matching rows' }}
        value={step.action}
        onChange={(action) => set({ action })}
      />
      <ConditionList columns={columns} value={step} onChange={set} />
    </>
  ),
}

export const dropMissing: Operation<StepOf<'drop_missing'>> = {
  group: 'Rows',
  label: 'Drop missing',
  description: 'Drop the rows that have no value in some columns.',
  initial: (_, selected) => ({ op: 'drop_missing', columns: selected ? [selected] : [] }),
  describe: ({ columns, match }) =>
    `Drop rows missing ${columns.length > 1 ? `${match ?? 'any'} of ` : ''}${listNames(columns)}`,
  Form: ({ step, columns, set }) => (
    <>
      <ColumnsField
        tall
        columns={columns}
        value={step.columns}
        onChange={(names) => set({ columns: names })}
      />
      {step.columns.length > 1 && (
        <Choice
          label="Drop a row when"
          labels={{ any: 'Any of them is missing', all: 'All of them are missing' }}
          value={step.match ?? 'any'}
          onChange={(match) => set({ match })}
        />
      )}
    </>
  ),
}

export const dropDuplicates: Operation<StepOf<'drop_duplicates'>> = {
  group: 'Rows',
  label: 'Drop duplicates',
  description: 'Keep one row of those that are alike.',
  initial(columns, selected) {
    if (!selected && !hasFileOrder(columns)) return { op: 'drop_duplicates' }
    // Provenance differs on every row, so comparing it too would find no duplicates.
    const compared = selected
      ? [selected]
      : columns.map(({ name }) => name).filter((name) => !METADATA_COLUMNS.includes(name))
    return { op: 'drop_duplicates', columns: compared, order_by: defaultOrder(columns) }
  },
  describe: ({ columns, keep = 'first' }) =>
    columns ? `Keep the ${keep} row of each ${listNames(columns)}` : 'Drop duplicate rows',
  Form: ({ step, columns, set }) => (
    <>
      <ColumnsField
        label="Compare"
        hint={step.columns ? undefined : 'With none ticked, whole rows are compared.'}
        columns={columns}
        value={step.columns}
        onChange={(names) =>
          set(
            names.length > 0
              ? { columns: names, order_by: step.order_by ?? defaultOrder(columns) }
              : { columns: undefined, keep: undefined, order_by: undefined },
          )
        }
      />
      {step.columns && (
        <>
          <Choice
            label="Keep"
            labels={{ first: 'The first row', last: 'The last row' }}
            value={step.keep ?? 'first'}
            onChange={(keep) => set({ keep })}
          />
          <OrderField columns={columns} value={step.order_by} onChange={(order_by) => set({ order_by })} />
        </>
      )}
    </>
  ),
}
