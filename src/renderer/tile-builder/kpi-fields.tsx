import type { Grain } from '@shared/chart-spec'
import type { Column } from '@shared/columns'
import type { KpiSpec } from '@shared/dashboard/dashboard-schema'
import type { ReactNode } from 'react'
import { grainOptions } from '../chart-builder/column-options'
import { NumberFormatFields } from '../chart-builder/number-format-fields'
import { Select } from '../ui/select'
import { TextField } from '../ui/text-field'
import { ValueFields } from './value-fields'

interface Props {
  spec: KpiSpec
  columns: Column[]
  hasTime: boolean
  onChange: (spec: KpiSpec) => void
}

export function KpiFields({ spec, columns, hasTime, onChange }: Props): ReactNode {
  const edit = (change: Partial<KpiSpec>): void => onChange({ ...spec, ...change })
  return (
    <>
      <ValueFields
        label="Value"
        value={{ column: spec.column, aggregate: spec.aggregate }}
        columns={columns}
        onChange={edit}
      />
      <NumberFormatFields value={spec.number_format} onChange={(format) => edit({ number_format: format })} />
      <div className="grid grid-cols-2 gap-x-1.5 gap-y-3">
        {hasTime && (
          <>
            <Select<Grain | ''>
              label="Period"
              value={spec.grain ?? ''}
              options={[{ value: '', label: 'Automatic' }, ...grainOptions]}
              onChange={(grain) => edit({ grain: grain || undefined })}
            />
            <Select
              label="Change"
              value={spec.change ?? 'percent'}
              options={[
                { value: 'percent', label: 'Percent' },
                { value: 'difference', label: 'Difference' },
                { value: 'none', label: 'Not shown' },
              ]}
              onChange={(change) => edit({ change: change === 'percent' ? undefined : change })}
            />
            <Select
              label="A rise is"
              value={spec.good ?? ''}
              options={[
                { value: '', label: 'Neutral' },
                { value: 'up', label: 'Good' },
                { value: 'down', label: 'Bad' },
              ]}
              onChange={(good) => edit({ good: good || undefined })}
            />
          </>
        )}
        <TextField
          label="Unit"
          value={spec.unit ?? ''}
          onChange={(unit) => edit({ unit: unit || undefined })}
        />
      </div>
    </>
  )
}
