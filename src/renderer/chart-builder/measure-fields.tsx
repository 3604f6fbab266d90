import { aggregateLabels } from '@shared/chart-labels'
import { aggregateOf, aggregates, type Aggregate, type ChartSpec, type Measure } from '@shared/chart-spec'
import { isNumeric, type Column } from '@shared/columns'
import { Plus, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { IconButton } from '../ui/icon-button'
import { Select } from '../ui/select'
import { columnOptions } from './column-options'
import { measureOf } from './edit-spec'

interface Props {
  spec: ChartSpec
  columns: Column[]
  onChange: (y: Measure[]) => void
}

export function MeasureFields({ spec, columns, onChange }: Props): ReactNode {
  const { type, y } = spec
  const columnNamed = (name?: string): Column | undefined => columns.find((column) => column.name === name)
  const unused = columns.find(
    ({ name, kind }) => isNumeric(kind) && name !== spec.x && y.every(({ column }) => column !== name),
  )

  function fields(measure: Measure, index: number): ReactNode {
    const label =
      (type === 'band' ? ['Low', 'High', 'Line'][index] : undefined) ?? (index === 0 ? 'Y' : `Y ${index + 1}`)
    const replace = (next: Measure): void => onChange(y.map((old, at) => (at === index ? next : old)))
    const column = columnNamed(measure.column)
    const allowed: readonly Aggregate[] =
      measure.column === undefined
        ? ['count']
        : !column || isNumeric(column.kind)
          ? aggregates
          : ['count', 'distinct']
    const options = allowed.map((value) => ({ value, label: aggregateLabels[value] }))
    return (
      <div
        key={index}
        role="group"
        aria-label={`${label} settings`}
        className="relative grid grid-cols-2 gap-1.5"
      >
        <Select
          label={label}
          value={measure.column ?? ''}
          options={[{ value: '', label: 'Rows' }, ...columnOptions(columns, measure.column)]}
          onChange={(name) => replace(measureOf(columnNamed(name), measure))}
        />
        <Select<Aggregate | ''>
          label="Aggregate"
          value={aggregateOf(spec, index) ?? ''}
          options={
            type === 'scatter' && !spec.grain && allowed === aggregates
              ? [{ value: '', label: 'None' }, ...options]
              : options
          }
          onChange={(aggregate) => replace({ column: measure.column, aggregate: aggregate || undefined })}
        />
        {y.length > (type === 'band' ? 2 : 1) && (
          <IconButton
            icon={X}
            label={`Remove ${label}`}
            className="absolute -top-1 right-0"
            onClick={() => onChange(y.filter((_, at) => at !== index))}
          />
        )}
      </div>
    )
  }

  return (
    <>
      {y.map(fields)}
      {type !== 'calendar' && (
        <Button
          variant="ghost"
          icon={Plus}
          className="-my-1.5 -ml-2 self-start"
          onClick={() => onChange([...y, measureOf(unused, { aggregate: y.at(-1)?.aggregate })])}
        >
          Add another Y
        </Button>
      )}
    </>
  )
}
