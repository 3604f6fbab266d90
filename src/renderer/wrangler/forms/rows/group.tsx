import type { Aggregate } from '@shared/wrangler/step-parts'
import type { StepOf } from '@shared/wrangler/step-schema'
import type { ReactNode } from 'react'
import { freeName } from '../drafts'
import { AggregateFields } from '../fields/aggregate-fields'
import { ColumnsField } from '../fields/columns-field'
import { ItemList } from '../fields/item-list'
import { NameField } from '../fields/name-field'
import type { FormProps, Operation } from '../operation'
import { listNames } from '../phrases'

export const group: Operation<StepOf<'group'>> = {
  group: 'Rows',
  label: 'Group and aggregate',
  description: 'Make one row for each group, with its totals, extremes or counts.',
  initial: (_, selected) => ({
    op: 'group',
    by: selected ? [selected] : [],
    aggregates: [{ function: 'count', as: 'row_count' }],
  }),
  describe: ({ by, aggregates }) =>
    `${by.length > 0 ? `Group by ${listNames(by)}` : 'Aggregate all rows'}: ${listNames(aggregates.map(({ as }) => as))}`,
  Form: GroupForm,
}

function GroupForm({ step, columns, set }: FormProps<StepOf<'group'>>): ReactNode {
  const namesBefore = (index: number): { name: string }[] =>
    [...step.by, ...step.aggregates.slice(0, index).map(({ as }) => as)].map((name) => ({ name }))
  const suggest = (aggregate: Aggregate, index: number): string =>
    freeName(`${aggregate.column ?? 'row'}_${aggregate.function}`, namesBefore(index))

  function another(): StepOf<'group'>['aggregates'][number] {
    const aggregate: Aggregate = { function: 'count', column: step.aggregates.at(-1)?.column }
    return { ...aggregate, as: suggest(aggregate, step.aggregates.length) }
  }

  return (
    <>
      <ColumnsField label="Group by" columns={columns} value={step.by} onChange={(by) => set({ by })} />
      <ItemList
        boxed
        noun="Aggregate"
        items={step.aggregates}
        create={another}
        onChange={(aggregates) => set({ aggregates })}
      >
        {(aggregate, replace, index) => (
          <>
            <AggregateFields
              columns={columns}
              value={aggregate}
              onChange={(changes) => {
                const next = { ...aggregate, ...changes }
                replace(
                  aggregate.as === suggest(aggregate, index) ? { ...next, as: suggest(next, index) } : next,
                )
              }}
            />
            <NameField
              taken={namesBefore(index)}
              value={aggregate.as}
              onChange={(as) => replace({ ...aggregate, as })}
            />
          </>
        )}
      </ItemList>
    </>
  )
}
