import { chartTypes, type ChartSpec, type Grain } from '@shared/chart-spec'
import { isTemporal, type Column } from '@shared/columns'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { capitalised, columnOptions, grainOptions, namedOptions } from './column-options'
import { DisplayFields } from './display-fields'
import { withType, withX } from './edit-spec'
import { MeasureFields } from './measure-fields'

interface Props {
  spec: ChartSpec
  columns: Column[]
  /** False in a dashboard, which has one zone for all its tiles. */
  hasOwnZone?: boolean
  onChange: (spec: ChartSpec) => void
}

const NONE = { value: '', label: 'None' } as const

export function ChartFields({ spec, columns, hasOwnZone = true, onChange }: Props): ReactNode {
  const isCalendar = spec.type === 'calendar'
  const times = columns.filter(({ kind }) => isTemporal(kind))
  const time = times.find(({ name }) => name === spec.x)

  function chooseX(name: string): void {
    const column = columns.find((candidate) => candidate.name === name)
    if (column) onChange(withX(spec, column))
  }

  return (
    <>
      <Select
        label="Type"
        value={spec.type}
        options={capitalised(
          chartTypes.filter((type) => type !== 'calendar' || isCalendar || times.length > 0),
        )}
        onChange={(type) => onChange(withType(spec, type, columns))}
      />
      <div className="grid auto-cols-fr grid-flow-col gap-1.5">
        <Select
          label="X"
          value={spec.x}
          options={columnOptions(isCalendar ? times : columns, spec.x)}
          onChange={chooseX}
        />
        {(time || spec.grain) && !isCalendar && (
          <Select<Grain | ''>
            label="Time grain"
            value={spec.grain ?? ''}
            options={[NONE, ...grainOptions]}
            onChange={(grain) => onChange({ ...spec, grain: grain || undefined, levels: undefined })}
          />
        )}
      </div>
      <MeasureFields spec={spec} columns={columns} onChange={(y) => onChange({ ...spec, y })} />
      <div className="grid auto-cols-fr grid-flow-col gap-1.5">
        {!isCalendar && (
          <Select
            label="Series"
            value={spec.series ?? ''}
            options={[NONE, ...columnOptions(columns, spec.series)]}
            onChange={(series) => onChange({ ...spec, series: series || undefined })}
          />
        )}
        <Select
          label="Picker"
          value={spec.picker ?? ''}
          options={[NONE, ...columnOptions(columns, spec.picker)]}
          onChange={(picker) => onChange({ ...spec, picker: picker || undefined })}
        />
      </div>
      <DisplayFields spec={spec} onChange={onChange} />
      {hasOwnZone && time?.kind === 'timestamp' && (
        <Select
          label="Time zone"
          value={spec.time_zone ?? 'UTC'}
          options={namedOptions(['UTC', ...Intl.supportedValuesOf('timeZone')], spec.time_zone)}
          onChange={(zone) => onChange({ ...spec, time_zone: zone === 'UTC' ? undefined : zone })}
        />
      )}
    </>
  )
}
