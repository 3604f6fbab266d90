import { chartTypes, grains, type ChartSpec, type Grain } from '@shared/chart-spec'
import { isTemporal, type Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { columnOptions } from './column-options'
import { withType, withX } from './edit-spec'
import { MeasureFields } from './measure-fields'

interface Props {
  spec: ChartSpec
  columns: Column[]
  onChange: (spec: ChartSpec) => void
}

const NONE = { value: '', label: 'None' } as const

function capitalised<Value extends string>(values: readonly Value[]): { value: Value; label: string }[] {
  return values.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) }))
}

export function ChartFields({ spec, columns, onChange }: Props): ReactNode {
  const overTime = columns.some(({ name, kind }) => name === spec.x && isTemporal(kind))
  const stackable =
    (spec.type === 'area' || spec.type === 'bar') && (spec.series !== undefined || spec.y.length > 1)

  function chooseX(name: string): void {
    const column = columns.find((candidate) => candidate.name === name)
    if (column) onChange(withX(spec, column))
  }

  return (
    <>
      <Select
        label="Type"
        value={spec.type}
        options={capitalised(chartTypes)}
        onChange={(type) => onChange(withType(spec, type))}
      />
      <div className="grid auto-cols-fr grid-flow-col gap-1.5">
        <Select label="X" value={spec.x} options={columnOptions(columns, spec.x)} onChange={chooseX} />
        {(overTime || spec.grain) && (
          <Select<Grain | ''>
            label="Time grain"
            value={spec.grain ?? ''}
            options={[NONE, ...capitalised(grains)]}
            onChange={(grain) => onChange({ ...spec, grain: grain || undefined, levels: undefined })}
          />
        )}
      </div>
      <MeasureFields spec={spec} columns={columns} onChange={(y) => onChange({ ...spec, y })} />
      <Select
        label="Series"
        value={spec.series ?? ''}
        options={[NONE, ...columnOptions(columns, spec.series)]}
        onChange={(series) => onChange({ ...spec, series: series || undefined })}
      />
      {stackable && (
        <label className="flex items-center gap-2">
          <input
            type="checkbox"
            className="accent-accent"
            checked={spec.stacked ?? false}
            onChange={(event) => onChange({ ...spec, stacked: event.target.checked || undefined })}
          />
          Stacked
        </label>
      )}
    </>
  )
}
