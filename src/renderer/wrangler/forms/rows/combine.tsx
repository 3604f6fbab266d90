import { type Column, METADATA_COLUMNS } from '@shared/columns'
import type { StepOf } from '@shared/wrangler/step-schema'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { useRequest } from '../../../api/use-request'
import { freeName, kindOf } from '../drafts'
import { CheckField } from '../fields/check-field'
import { Choice } from '../fields/choice'
import { ColumnField } from '../fields/column-field'
import { ColumnsField } from '../fields/columns-field'
import { ItemList } from '../fields/item-list'
import { NameField } from '../fields/name-field'
import { TableField } from '../fields/table-field'
import type { FormProps, Operation } from '../operation'
import { listNames } from '../phrases'
import { JoinMatchCount } from './join-match-count'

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
  Form: (props) => <JoinForm {...props} />,
}

function JoinForm(props: FormProps<Join>): ReactNode {
  const { step, context, set } = props
  function choose(table: string): void {
    if (table !== step.table)
      set({ table, keys: step.keys.map(({ left }) => ({ left, right: '' })), columns: [] })
  }

  // Files that were imported together are likely meant to be joined.
  const used = [context.from, ...context.steps.flatMap((other) => (other.op === 'join' ? other.table : []))]
  const sibling = useRequest('pipelines.list', {})
    .data?.find(({ tables }) => tables.some(({ name }) => name === context.from))
    ?.tables.find(({ name, source, rows }) => source && rows && !used.includes(name))?.name
  const propose = useEffectEvent(() => {
    if (sibling && !step.table) choose(sibling)
  })
  useEffect(() => propose(), [sibling])

  return (
    <TableField value={step.table} onChange={choose}>
      {(others) => <JoinFields key={step.table} {...props} others={others} />}
    </TableField>
  )
}

function JoinFields({
  step,
  columns,
  context,
  others,
  set,
}: FormProps<Join> & { others: Column[] }): ReactNode {
  const loose = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '')
  const namesake = (name: string): string =>
    others.find((other) => loose(other.name) === loose(name))?.name ?? ''
  const isUnset = step.keys.every(({ right }) => !right)
  const suggested = useRequest(
    'wrangler.joinKey',
    { ...context, table: step.table },
    { enabled: isUnset },
  ).data
  const adopt = useEffectEvent(() => {
    if (!isUnset || suggested === undefined) return
    // A column that was selected in the grid is the key, if the other table has its like.
    const left = step.keys[0]?.left ?? ''
    const key = suggested?.left !== left && namesake(left) ? { left, right: namesake(left) } : suggested
    const news = others
      .filter(
        ({ name }) =>
          name !== key?.right && !METADATA_COLUMNS.includes(name) && freeName(name, columns) === name,
      )
      .map(({ name }) => ({ column: name }))
    set({ ...(key && { keys: [key] }), ...(step.columns.length === 0 && { columns: news }) })
  })
  useEffect(() => adopt(), [suggested])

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
        create={(): Join['keys'][number] => ({ left: '', right: '' })}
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
              onChange={(right) => replace({ left: key.left, right })}
            />
            {kindOf(key.left, columns) === 'text' && kindOf(key.right, others) === 'text' && (
              <div className="col-span-2">
                <CheckField
                  label="Ignore case and outer spaces"
                  checked={key.ignore_case}
                  onChange={(checked) => replace({ ...key, ignore_case: checked })}
                />
              </div>
            )}
          </div>
        )}
      </ItemList>
      <JoinMatchCount recipe={context} step={step} />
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
