import { levelsOf, type ChartSpec } from '@shared/chart-spec'
import type { ChartData } from '@shared/contract/charts'
import { valueLabel } from '@shared/value-label'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { DateRange } from './date-range'
import type { ChartView } from './use-chart'
import { zoomLimits } from './zoom'
import { ZoomButtons } from './zoom-buttons'

const AUTOMATIC = 'auto'

interface Props {
  spec: ChartSpec
  data: ChartData
  view: ChartView
  onChange: (view: ChartView) => void
}

/** Another value has its own extent, so choosing one resets the zoom. */
export function Picker({ spec, data, view, onChange }: Props): ReactNode {
  if (!spec.picker || data.choices.length === 0) return null
  const wanted = view.pick === undefined ? -1 : data.choices.indexOf(view.pick)
  return (
    <Select
      label={spec.picker}
      hideLabel
      className="max-w-44"
      value={String(wanted < 0 ? data.choices.indexOf(data.pick) : wanted)}
      options={data.choices.map((choice, index) => ({ value: String(index), label: valueLabel(choice) }))}
      onChange={(index) => onChange({ level: view.level, pick: data.choices[Number(index)] })}
    />
  )
}

export function ViewControls({ spec, data, view, onChange }: Props): ReactNode {
  const limits = zoomLimits(spec, data)
  if (!limits) return null
  const levels = levelsOf(spec).map(({ grain }, index) => ({
    value: String(index),
    label: grain ? `By ${grain}` : 'Every row',
  }))
  return (
    <>
      {data.axis === 'time' && (
        <DateRange view={view.range ?? limits.extent} onChange={(range) => onChange({ ...view, range })} />
      )}
      {levels.length > 1 && (
        <Select
          label="Grain"
          hideLabel
          value={String(view.level ?? AUTOMATIC)}
          options={[{ value: AUTOMATIC, label: 'Auto grain' }, ...levels]}
          onChange={(level) => onChange({ ...view, level: level === AUTOMATIC ? undefined : Number(level) })}
        />
      )}
      <ZoomButtons
        data={data}
        range={view.range}
        limits={limits}
        onChange={(range) => onChange({ ...view, range })}
      />
    </>
  )
}
