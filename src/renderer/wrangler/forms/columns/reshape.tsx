import type { StepOf } from '@shared/wrangler/step-schema'
import { freeName, pickColumn, texts } from '../drafts'
import { AggregateFields } from '../fields/aggregate-fields'
import { ColumnField } from '../fields/column-field'
import { ColumnsField } from '../fields/columns-field'
import { DistinctValuesField } from '../fields/distinct-values-field'
import { NameField } from '../fields/name-field'
import { PrefixField } from '../fields/prefix-field'
import type { Operation } from '../operation'
import { listNames } from '../phrases'

export const pivot: Operation<StepOf<'pivot'>> = {
  group: 'Columns',
  label: 'Pivot',
  description: 'Turn the values of a column into columns of aggregates.',
  initial: (columns, selected) => ({
    op: 'pivot',
    by: [],
    names_from: selected ?? pickColumn(columns, null, texts),
    values: [],
    function: 'count',
  }),
  describe: ({ names_from, by }) => `Pivot ${names_from}${by.length > 0 ? ` for each ${listNames(by)}` : ''}`,
  Form: ({ step, columns, context, set }) => (
    <>
      <ColumnField
        label="Columns from"
        columns={columns}
        value={step.names_from}
        onChange={(names_from) =>
          set({ names_from, values: [], by: step.by.filter((name) => name !== names_from) })
        }
      />
      <DistinctValuesField
        context={context}
        column={step.names_from}
        value={step.values}
        onChange={(values) => set({ values })}
      />
      <AggregateFields columns={columns} value={step} onChange={set} />
      <ColumnsField
        label="One row for each"
        columns={columns.filter(({ name }) => name !== step.names_from)}
        value={step.by}
        onChange={(by) => set({ by })}
      />
      <PrefixField value={step.prefix ?? ''} onChange={(prefix) => set({ prefix: prefix || undefined })} />
    </>
  ),
}

export const unpivot: Operation<StepOf<'unpivot'>> = {
  group: 'Columns',
  label: 'Unpivot',
  description: 'Turn columns into rows of a name and a value.',
  initial: (columns, selected) => ({
    op: 'unpivot',
    columns: selected ? [selected] : [],
    names_to: freeName('name', columns),
    values_to: freeName('value', columns),
  }),
  describe: ({ columns }) => `Unpivot ${listNames(columns)}`,
  Form({ step, columns, set }) {
    const kept = columns.filter(({ name }) => !step.columns.includes(name))
    return (
      <>
        <ColumnsField columns={columns} value={step.columns} onChange={(names) => set({ columns: names })} />
        <div className="grid grid-cols-2 gap-1.5">
          <NameField
            label="Names go in"
            taken={kept}
            value={step.names_to}
            onChange={(names_to) => set({ names_to })}
          />
          <NameField
            label="Values go in"
            taken={[...kept, { name: step.names_to }]}
            value={step.values_to}
            onChange={(values_to) => set({ values_to })}
          />
        </div>
      </>
    )
  },
}
