import type { StepOf } from '@shared/wrangler/step-schema'
import { freeName, pickColumn } from '../drafts'
import { ColumnField } from '../fields/column-field'
import { ColumnsField } from '../fields/columns-field'
import { NameField } from '../fields/name-field'
import { TargetFields } from '../fields/target-fields'
import type { Operation } from '../operation'
import { listNames } from '../phrases'

export const selectColumns: Operation<StepOf<'select_columns'>> = {
  group: 'Columns',
  label: 'Select columns',
  description: 'Keep only some columns, in the order that you tick them.',
  initial: (_, selected) => ({ op: 'select_columns', columns: selected ? [selected] : [] }),
  describe: ({ columns }) => `Keep only ${listNames(columns)}`,
  Form: ({ step, columns, set }) => (
    <ColumnsField tall columns={columns} value={step.columns} onChange={(names) => set({ columns: names })} />
  ),
}

export const dropColumns: Operation<StepOf<'drop_columns'>> = {
  group: 'Columns',
  label: 'Drop columns',
  description: 'Remove some columns.',
  initial: (_, selected) => ({ op: 'drop_columns', columns: selected ? [selected] : [] }),
  describe: ({ columns }) => `Drop ${listNames(columns)}`,
  Form: ({ step, columns, set }) => (
    <ColumnsField tall columns={columns} value={step.columns} onChange={(names) => set({ columns: names })} />
  ),
}

export const renameColumn: Operation<StepOf<'rename_column'>> = {
  group: 'Columns',
  label: 'Rename column',
  description: 'Give a column another name.',
  initial: (columns, selected) => ({ op: 'rename_column', column: pickColumn(columns, selected), as: '' }),
  describe: ({ column, as }) => `Rename ${column} to ${as}`,
  Form: ({ step, columns, set }) => (
    <>
      <ColumnField columns={columns} value={step.column} onChange={(column) => set({ column })} />
      <NameField
        label="New name"
        taken={columns.filter(({ name }) => name !== step.column)}
        value={step.as}
        onChange={(as) => set({ as })}
      />
    </>
  ),
}

const copyName = ({ column }: { column: string }): string => `${column}_copy`

export const cloneColumn: Operation<StepOf<'clone_column'>> = {
  group: 'Columns',
  label: 'Clone column',
  description: 'Add a copy of a column.',
  initial(columns, selected) {
    const column = pickColumn(columns, selected)
    return { op: 'clone_column', column, as: freeName(copyName({ column }), columns) }
  },
  describe: ({ column, as }) => `Clone ${column} as ${as}`,
  suggestName: copyName,
  Form: (props) => <TargetFields {...props} />,
}
