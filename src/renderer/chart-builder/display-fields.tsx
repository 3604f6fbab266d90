import type { ChartSpec } from '@shared/chart-spec'
import type { ReactNode } from 'react'
import { Select } from '../ui/select'
import { CheckField } from '../wrangler/forms/fields/check-field'
import { namedOptions } from './column-options'
import { offeredSettings } from './edit-spec'
import { NumberFormatFields } from './number-format-fields'

const TOP_COUNTS = ['3', '5', '10', '15', '20', '30', '50']
const REBASE_TO = 100

/** The settings that arrange and label a chart's values. */
export function DisplayFields({
  spec,
  onChange,
}: {
  spec: ChartSpec
  onChange: (spec: ChartSpec) => void
}): ReactNode {
  const offered = offeredSettings(spec)
  const edit = (change: Partial<ChartSpec>): void => onChange({ ...spec, ...change })
  const sort = spec.sort ?? (spec.top ? 'descending' : '')
  return (
    <>
      {offered.sort && (
        <div className="grid grid-cols-2 gap-1.5">
          <Select
            label="Sort"
            value={sort}
            options={[
              { value: '', label: 'By X' },
              { value: 'descending', label: 'Highest first' },
              { value: 'ascending', label: 'Lowest first' },
            ]}
            onChange={(order) => edit(order ? { sort: order } : { sort: undefined, top: undefined })}
          />
          <Select
            label="Show"
            value={String(spec.top ?? '')}
            options={[
              { value: '', label: 'All' },
              ...namedOptions(TOP_COUNTS, spec.top?.toString()).map(({ value }) => ({
                value,
                label: `${sort === 'ascending' ? 'Bottom' : 'Top'} ${value}`,
              })),
            ]}
            onChange={(top) => edit({ top: Number(top) || undefined, sort: sort || 'descending' })}
          />
        </div>
      )}
      <NumberFormatFields value={spec.number_format} onChange={(format) => edit({ number_format: format })} />
      <div className="space-y-1 empty:hidden">
        {offered.stacked && (spec.series !== undefined || spec.y.length > 1) && (
          <CheckField label="Stacked" checked={spec.stacked} onChange={(stacked) => edit({ stacked })} />
        )}
        {offered.value_labels && (
          <CheckField
            label="Value labels"
            checked={spec.value_labels}
            onChange={(on) => edit({ value_labels: on })}
          />
        )}
        {offered.skip_gaps && (
          <CheckField
            label="Leave out empty periods"
            checked={spec.skip_gaps}
            onChange={(on) => edit({ skip_gaps: on })}
          />
        )}
        {offered.rebase && (
          <CheckField
            label={`Rebase to ${spec.rebase ?? REBASE_TO}`}
            checked={spec.rebase !== undefined}
            onChange={(on) => edit({ rebase: on && REBASE_TO })}
          />
        )}
      </div>
    </>
  )
}
