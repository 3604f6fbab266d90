import type { Cell, Column } from '@shared/columns'
import type { Filter, Operator } from '@shared/contract/grid'
import { toProblem } from '@shared/errors'
import { operatorLabels } from '@shared/filter'
import { useMutation } from '@tanstack/react-query'
import { useState, type ReactElement, type ReactNode } from 'react'
import { Button } from '../ui/button'
import { Popover } from '../ui/popover'
import { ProblemView } from '../ui/problem-view'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { filterKinds } from './operators'
import { type FilteredRows, ValueChecklist } from './value-checklist'

interface Draft {
  column?: string
  operator?: Operator
  value: string
  to: string
  values: Cell[]
}

interface FormProps {
  /** Without them, there is no checklist. */
  rows: FilteredRows | undefined
  /** The columns to choose from. */
  columns: readonly Column[]
  initial?: Filter
  /** Rejects where the filter cannot be used, and the form then stays open with the reason. */
  onApply: (filter: Filter) => Promise<void>
}

export function FilterPopover({
  trigger,
  onApply,
  ...form
}: FormProps & { trigger: ReactElement }): ReactNode {
  const [open, setOpen] = useState(false)
  return (
    <Popover label="Filter" trigger={trigger} open={open} onOpenChange={setOpen}>
      <FilterForm {...form} onApply={(filter) => onApply(filter).then(() => setOpen(false))} />
    </Popover>
  )
}

function FilterForm({ rows, columns, initial, onApply }: FormProps): ReactNode {
  const [draft, setDraft] = useState<Draft>({
    value: '',
    to: '',
    values: [],
    ...initial,
  })
  const apply = useMutation({ mutationFn: onApply })
  const column = columns.find(({ name }) => name === draft.column) ?? columns[0]
  if (!column) return null

  const { operators: typed, example } = filterKinds[column.kind]
  const usual = rows && column.kind === 'text' ? (['in', 'not-in', ...typed] as const) : typed
  // A dashboard's click or a chart's file may have made a filter that the form would not offer.
  const operators =
    initial?.column === column.name && !usual.includes(initial.operator)
      ? ([...usual, initial.operator] as const)
      : usual
  const operator = operators.find((offered) => offered === draft.operator) ?? operators[0]
  const filter = filterOf(column.name, operator, draft)
  function edit(change: Partial<Draft>): void {
    setDraft({ ...draft, ...change })
    apply.reset()
  }

  return (
    <form
      className="flex w-64 flex-col gap-2.5"
      onSubmit={(event) => {
        event.preventDefault()
        apply.mutate(filter)
      }}
    >
      {columns.length > 1 && (
        <Select
          label="Column"
          value={column.name}
          options={columns.map(({ name }) => ({ value: name, label: name }))}
          onChange={(name) => edit({ column: name, values: [] })}
        />
      )}
      <Select
        label="Condition"
        value={operator}
        options={operators.map((value) => ({ value, label: operatorLabels[value] }))}
        onChange={(value) => edit({ operator: value })}
      />
      {'value' in filter && (
        <TextField
          label={'to' in filter ? 'From' : 'Value'}
          autoFocus={columns.length === 1}
          placeholder={example}
          value={draft.value}
          onChange={(value) => edit({ value })}
        />
      )}
      {'to' in filter && (
        <TextField label="To" placeholder={example} value={draft.to} onChange={(to) => edit({ to })} />
      )}
      {rows && 'values' in filter && (
        <ValueChecklist
          key={column.name}
          rows={rows}
          column={column.name}
          chosen={draft.values}
          onChange={(values) => edit({ values })}
        />
      )}
      {apply.error && <ProblemView problem={toProblem(apply.error)} />}
      <Button
        type="submit"
        variant="primary"
        disabled={'values' in filter && filter.values.length === 0}
        busy={apply.isPending}
      >
        Apply
      </Button>
    </form>
  )
}

function filterOf(column: string, operator: Operator, { value, to, values }: Draft): Filter {
  if (operator === 'null' || operator === 'not-null') return { column, operator }
  if (operator === 'in' || operator === 'not-in') return { column, operator, values }
  return operator === 'between' ? { column, operator, value, to } : { column, operator, value }
}
