import type { ExpectationDraft } from '@shared/contract/definition'
import clsx from 'clsx'
import type { ReactNode } from 'react'
import { KeyPicker } from '../save-table/key-picker'
import { Field } from '../ui/field'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { choices, useColumnNames, useReadableTables } from './use-readable-tables'

type Rule = Pick<ExpectationDraft, 'check' | 'unique' | 'references' | 'min_rows'>
export type RuleKind = keyof Rule

export const rules: Record<RuleKind, { label: string; blank: Rule; missing: string }> = {
  check: { label: 'Condition', blank: { check: '' }, missing: 'a check' },
  unique: { label: 'Unique', blank: { unique: [] }, missing: 'its columns' },
  references: {
    label: 'Reference',
    blank: { references: { columns: [], table: '' } },
    missing: 'its columns and table',
  },
  min_rows: { label: 'Least rows', blank: { min_rows: 1 }, missing: 'a number of rows' },
}

export function ruleKind(rule: Rule): RuleKind {
  return (['unique', 'references', 'min_rows'] as const).find((kind) => rule[kind] !== undefined) ?? 'check'
}

export function isFilledIn({ check, unique, references, min_rows: rows }: Rule): boolean {
  if (!references) return Boolean(check ?? unique?.length ?? rows)
  return references.table !== '' && references.columns.length > 0 && !references.to?.includes('')
}

interface Props {
  rule: Rule
  /** The table's own. */
  columns: string[]
  onChange: (part: Rule) => void
}

/** The fields that say what an expectation asks for. */
export function RuleFields({ rule, columns, onChange }: Props): ReactNode {
  const { check = '', unique, references, min_rows: rows } = rule
  if (references) return <ReferenceFields rule={rule} columns={columns} onChange={onChange} />
  if (unique) {
    return (
      <KeyPicker
        legend="Columns"
        hint="No two rows may agree in all of these. A row with a null there is exempt."
        columns={[...new Set([...columns, ...unique])].map((name) => ({ name }))}
        keys={unique}
        onChange={(chosen) => onChange({ unique: chosen })}
      />
    )
  }
  if (rows !== undefined) {
    return (
      <TextField
        label="At least"
        hint="Rows in the whole table."
        className="max-w-36"
        type="number"
        min={1}
        value={rows || ''}
        onChange={(text) => onChange({ min_rows: Number(text) })}
      />
    )
  }
  const lines = check.split('\n').length
  return (
    <Field label="Check" hideLabel>
      {(control) => (
        <textarea
          {...control}
          rows={lines}
          wrap="off"
          spellCheck={false}
          placeholder="price > 0"
          className={clsx(
            'control w-full resize-none overflow-hidden py-1 font-mono text-xs leading-[1.125rem]',
            lines > 1 && 'h-auto',
          )}
          value={check}
          onChange={({ target }) => onChange({ check: target.value })}
        />
      )}
    </Field>
  )
}

function ReferenceFields({ rule, columns: own, onChange }: Props): ReactNode {
  const { table = '', columns = [], to = columns } = rule.references ?? {}
  const tables = useReadableTables()
  const theirs = useColumnNames(table) ?? []
  function change(target: string, pairs: [string, string][]): void {
    const isAlike = pairs.every(([column, other]) => column === other)
    const others = isAlike ? undefined : pairs.map(([, other]) => other)
    onChange({ references: { columns: pairs.map(([column]) => column), table: target, to: others } })
  }
  const pairs = columns.map((column, index): [string, string] => [column, to[index] ?? ''])
  const matched = (column: string): [string, string] =>
    pairs.find(([name]) => name === column) ?? [column, column]
  return (
    <div className="grid grid-cols-3 gap-2">
      <KeyPicker
        legend="Columns"
        hint="Their values must occur in the other table. A row with a null there is exempt."
        columns={[...new Set([...own, ...columns])].map((name) => ({ name }))}
        keys={columns}
        onChange={(chosen) => change(table, chosen.map(matched))}
      />
      <Select
        label="Other table"
        value={table}
        options={choices('Choose a table', tables, table)}
        onChange={(chosen) => change(chosen, pairs)}
      />
      {pairs.map(([column, other]) => (
        <Select
          key={column}
          label={`Its column for ${column}`}
          value={other}
          options={choices('Choose a column', theirs, other)}
          onChange={(chosen) =>
            change(
              table,
              pairs.map(([name, was]) => [name, name === column ? chosen : was]),
            )
          }
        />
      ))}
    </div>
  )
}
