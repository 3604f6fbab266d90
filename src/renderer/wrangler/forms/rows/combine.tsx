import type { Column } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { freeName, kindOf, pickColumn } from '../drafts'
import { CheckField } from '../fields/check-field'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { ColumnsField } from '../fields/columns-field'
import { ItemList } from '../fields/item-list'
import { NameField } from '../fields/name-field'
import { TableField } from '../fields/table-field'
import type { FormProps, Operation } from '../operation'
import { listNames } from '../phrases'

type Join = StepOf<'join'>

const kindLabels: Record<Join['kind'], string> = {
  left: 'All rows here (left)',
  inner: 'Matching rows (inner)',
  full: 'All rows of both (full)',
  semi: 'Rows here with a match (semi)',
  anti: 'Rows here with no match (anti)',
}

export const join: Operation<Join> = {
  group: 'Rows',
  label: 'Join',
  description: 'Match rows with those of another table, and bring in its columns.',
  initial: (_, selected) => ({
    op: 'join',
    table: '',
    kind: 'left',
    keys: [{ left: selected ?? '', right: '' }],
    columns: [],
  }),
  describe: ({ kind, table, keys }) =>
    `Join ${table} on ${listNames(keys.map(({ left }) => left))} (${kind})`,
  Form: (props) => (
    <TableField
      value={props.step.table}
      onChange={(table) =>
        props.set({ table, keys: props.step.keys.map(({ left }) => ({ left, right: '' })), columns: [] })
      }
    >
      {(others) => <JoinFields key={props.step.table} {...props} others={others} />}
    </TableField>
  ),
}

function JoinFields({ step, columns, others, set }: FormProps<Join> & { others: Column[] }): ReactNode {
  const namesake = (name: string): string => (kindOf(name, others) ? name : '')
  const guessKeys = useEffectEvent(() => {
    if (step.keys.some(({ right }) => right)) return
    const shared = pickColumn(columns.filter(({ name }) => namesake(name)))
    set({ keys: step.keys.map(({ left }) => ({ left: left || shared, right: namesake(left || shared) })) })
  })
  useEffect(() => guessKeys(), [])

  function bring(column: string): Join['columns'][number] {
    const isFree = freeName(column, columns) === column
    const brought = step.columns.find((other) => other.column === column)
    return brought ?? (isFree ? { column } : { column, as: freeName(`${step.table}_${column}`, columns) })
  }

  return (
    <>
      <Choice label="Keep" labels={kindLabels} value={step.kind} onChange={(kind) => set({ kind })} />
      <ItemList
        noun="Key"
        items={step.keys}
        create={() => ({ left: '', right: '' })}
        onChange={(keys) => set({ keys })}
      >
        {(key, replace) => (
          <div className="grid grid-cols-2 gap-1.5">
            <ColumnField
              label="Column here"
              columns={columns}
              value={key.left}
              onChange={(left) => replace({ left, right: namesake(left) || key.right })}
            />
            <ColumnField
              label="Column there"
              columns={others}
              value={key.right}
              onChange={(right) => replace({ ...key, right })}
            />
          </div>
        )}
      </ItemList>
      {step.kind !== 'semi' && step.kind !== 'anti' && (
        <>
          <ColumnsField
            label="Bring in"
            columns={others}
            value={step.columns.map(({ column }) => column)}
            onChange={(names) => set({ columns: names.map(bring) })}
          />
          {step.columns.map(
            ({ column, as }, index) =>
              (as !== undefined || freeName(column, columns) !== column) && (
                <NameField
                  key={column}
                  label={`New name for ${column}`}
                  taken={columns}
                  value={as ?? column}
                  onChange={(name) =>
                    set({
                      columns: step.columns.map((old, at) => (at === index ? { column, as: name } : old)),
                    })
                  }
                />
              ),
          )}
        </>
      )}
    </>
  )
}

export const union: Operation<StepOf<'union'>> = {
  group: 'Rows',
  label: 'Union',
  description: 'Add the rows of another table, matching columns by name.',
  initial: () => ({ op: 'union', table: '' }),
  describe: ({ table, distinct }) => `Add the rows of ${table}${distinct ? ', without duplicates' : ''}`,
  Form: ({ step, columns, set }) => (
    <TableField value={step.table} onChange={(table) => set({ table })}>
      {(others) => (
        <>
          <p className="text-xs wrap-anywhere text-muted">{describeOverlap(columns, others)}</p>
          <CheckField
            label="Drop duplicate rows"
            checked={step.distinct}
            onChange={(distinct) => set({ distinct })}
          />
        </>
      )}
    </TableField>
  ),
}

function describeOverlap(here: Column[], there: Column[]): string {
  const only = (place: string, these: Column[], those: Column[]): string[] => {
    const names = these.map(({ name }) => name).filter((name) => freeName(name, those) === name)
    return names.length > 0 ? [`Only ${place}: ${listNames(names)}.`] : []
  }
  const differences = [...only('here', here, there), ...only('there', there, here)]
  return differences.length > 0
    ? `${differences.join(' ')} Rows that lack a column get missing values.`
    : 'Both tables have the same columns.'
}
