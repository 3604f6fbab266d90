import type { StepOf } from '@shared/wrangler/step-schema'
import { freeName, pickColumn } from '../drafts'
import { CheckField } from '../fields/check-field'
import { ColumnField } from '../fields/column-field'
import { NameField } from '../fields/name-field'
import { SqlField } from '../fields/sql-field'
import type { Operation } from '../operation'

const oneLine = (sql: string): string => sql.trim().replace(/\s+/g, ' ')

export const formula: Operation<StepOf<'formula'>> = {
  group: 'Columns',
  label: 'Formula',
  description: 'Compute a column from a SQL expression.',
  initial: (columns) => ({ op: 'formula', expression: '', as: freeName('result', columns) }),
  describe: ({ as, expression }) => `${as} = ${oneLine(expression)}`,
  Form: ({ step, columns, set }) => (
    <>
      <SqlField
        label="Expression"
        placeholder="price * quantity"
        hint="Ctrl+Space lists the columns and functions."
        columns={columns}
        value={step.expression}
        onChange={(expression) => set({ expression })}
      />
      {step.replace ? (
        <ColumnField
          label="Column to replace"
          columns={columns}
          value={step.as}
          onChange={(as) => set({ as })}
        />
      ) : (
        <NameField taken={columns} value={step.as} onChange={(as) => set({ as })} />
      )}
      <CheckField
        label="Replace an existing column"
        checked={step.replace}
        onChange={(replace) =>
          set({ replace, as: replace ? pickColumn(columns, step.as) : freeName('result', columns) })
        }
      />
    </>
  ),
}

export const customSql: Operation<StepOf<'custom_sql'>> = {
  group: 'Columns',
  label: 'Custom SQL',
  description: 'Write a SELECT of your own over the rows so far.',
  initial: () => ({ op: 'custom_sql', sql: 'SELECT *\nFROM previous' }),
  describe: ({ sql }) => oneLine(sql),
  Form: ({ step, columns, set }) => (
    <SqlField
      label="Query"
      hint="The rows so far are the table “previous”."
      columns={columns}
      value={step.sql}
      onChange={(sql) => set({ sql })}
    />
  ),
}
